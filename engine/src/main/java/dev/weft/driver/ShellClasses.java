package dev.weft.driver;

import dev.weft.block.Scratch;
import dev.weft.compat.ClassFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The directory into which a shell compiles what is typed. A class in it never changes. */
final class ShellClasses {
  private final Path directory;
  private final Set<String> packed = new HashSet<>();

  ShellClasses(Path directory) {
    this.directory = directory;
  }

  /** A jar of the classes that are new since the last call, if there are any. */
  Optional<Path> packNew(Scratch scratch) throws IOException {
    List<String> names = new ArrayList<>(ClassFiles.namesIn(List.of(directory)));
    names.removeAll(packed);
    if (names.isEmpty()) {
      return Optional.empty();
    }
    Path jar = scratch.newFile("typed");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (String name : names) {
        String file = name.replace('.', '/') + ".class";
        zip.putNextEntry(new ZipEntry(file));
        Files.copy(directory.resolve(file), zip);
      }
    }
    packed.addAll(names);
    return Optional.of(jar);
  }
}
