package dev.weft.launch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Removes scratch directories. */
public final class Directories {
  private Directories() {}

  /** Deletes a tree without following links. A failure is logged: nothing depends on success. */
  public static void delete(Path root) {
    try (Stream<Path> tree = Files.walk(root)) {
      for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    } catch (IOException | UncheckedIOException e) {
      if (Files.exists(root)) {
        LoggerFactory.getLogger(Directories.class)
            .warn("Could not delete {}: {}", root, e.toString());
      }
    }
  }
}
