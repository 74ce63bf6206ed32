package dev.weft.python;

import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the {@code pyspark} package. */
final class PythonPath {
  private PythonPath() {}

  /**
   * An entry for {@code sys.path}. An installation has the package beside {@code lib}, where Python
   * keeps it compiled. A container has only this module's jar, from which Python can import too.
   */
  static String ofPackage() {
    try {
      Path jar =
          Path.of(PythonPath.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      Path unpacked = jar.resolve("../../python").normalize();
      boolean installed = Files.exists(unpacked.resolve("pyspark/_daemon.py"));
      return (installed ? unpacked : jar.resolve("weft-python")).toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException("The class path has an entry that is no file", e);
    }
  }
}
