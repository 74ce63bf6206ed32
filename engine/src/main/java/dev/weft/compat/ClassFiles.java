package dev.weft.compat;

import dev.weft.conf.UsageException;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipException;

/** The classes in a jar or a directory. */
public final class ClassFiles {
  /** Gets a file's name below the root, and the file. */
  interface Action {
    void accept(String name, Path file) throws IOException;
  }

  private ClassFiles() {}

  /** Binary names. */
  public static List<String> namesIn(List<Path> jars) throws IOException {
    List<String> names = new ArrayList<>();
    for (Path jar : jars) {
      forEach(jar, (name, file) -> names.add(name.replaceFirst("\\.class$", "").replace('/', '.')));
    }
    return names;
  }

  static void forEach(Path jar, Action action) throws IOException {
    if (Files.isDirectory(jar)) {
      walk(jar, action);
      return;
    }
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      walk(zip.getPath("/"), action);
    } catch (ZipException | ProviderNotFoundException e) {
      throw new UsageException(jar + " is not a jar. Check its path, or build it again.", e);
    }
  }

  private static void walk(Path root, Action action) throws IOException {
    List<Path> files;
    try (Stream<Path> tree = Files.walk(root)) {
      files =
          tree.filter(file -> file.toString().endsWith(".class") && Files.isRegularFile(file))
              .filter(file -> !file.endsWith("module-info.class"))
              // What macOS adds to an archive for each file.
              .filter(file -> !file.toString().contains("/._"))
              .toList();
    }
    for (Path file : files) {
      action.accept(root.relativize(file).toString(), file);
    }
  }
}
