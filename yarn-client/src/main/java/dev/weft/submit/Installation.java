package dev.weft.submit;

import dev.weft.conf.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The parts of Weft that lie beside lib/, and are not on the class path. */
final class Installation {
  private Installation() {}

  static Path scala() {
    return find("scala");
  }

  static Path find(String part) {
    String root = System.getenv("WEFT_BUILT");
    if (root == null) {
      throw new UsageException(
          "Weft's " + part + " can be found only when Weft is started by one of its scripts.");
    }
    Path path = Path.of(root, part);
    if (!Files.exists(path)) {
      throw new UsageException(path + " is missing. Unpack or build Weft again.");
    }
    return path;
  }
}
