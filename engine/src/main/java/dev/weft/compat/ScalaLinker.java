package dev.weft.compat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A step of the build: adds to a {@link ScalaRuntime} its classes as the loader is to define them.
 * Rewriting them at each start takes a tenth of a second. The originals stay, for their signatures.
 */
public final class ScalaLinker {
  /** The rest of Scala's library neither ends the process nor looks for classes by name. */
  private static final List<String> REWRITTEN =
      List.of("scala/sys/package$", "scala/reflect/runtime/JavaMirrors$JavaMirror");

  private ScalaLinker() {}

  public static void main(String[] jars) throws IOException {
    for (String jar : jars) {
      Map<String, byte[]> linked = link(Path.of(jar));
      try (FileSystem zip = FileSystems.newFileSystem(Path.of(jar))) {
        for (Map.Entry<String, byte[]> each : linked.entrySet()) {
          Path file = zip.getPath(ScalaRuntime.LINKED + each.getKey() + ".class");
          Files.createDirectories(file.getParent());
          Files.write(file, each.getValue());
        }
      }
    }
  }

  private static Map<String, byte[]> link(Path jar) throws IOException {
    Map<String, byte[]> linked = new TreeMap<>();
    try (ScalaRuntime runtime = new ScalaRuntime(jar)) {
      Renamer renamer = new Renamer(runtime::keepsName);
      ClassRewriter rewriter =
          new ClassRewriter(renamer, new ScalaLinks(runtime, renamer, type -> null));
      for (String name : ClassFiles.namesIn(List.of(jar))) {
        String type = name.replace('.', '/');
        byte[] original = type.startsWith(ScalaRuntime.LINKED) ? null : runtime.read(type);
        if (original != null) {
          byte[] changed =
              type.startsWith("scala/") && !REWRITTEN.contains(type)
                  ? ScalaTuples.adopt(type, original)
                  : rewriter.rewrite(original);
          if (!Arrays.equals(changed, original)) {
            linked.put(type, changed);
          }
        }
      }
    }
    return linked;
  }
}
