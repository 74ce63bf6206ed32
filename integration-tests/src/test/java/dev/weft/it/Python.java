package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;

/** Finds a Python for a test, or skips it. With {@code -Dweft.requirePython}, fails it instead. */
final class Python {
  private Python() {}

  /** The path of one that has this module. */
  static String with(String module) throws IOException {
    require(
        Files.exists(Weft.HOME.resolve("python/pyspark/cloudpickle/cloudpickle.py")),
        "The build found no cloudpickle");
    String finder = Weft.CHECKOUT.resolve("python/build/python-with").toString();
    String found =
        new Command(
                List.of("bash", "-c", "\"$0\" \"$1\" || true", finder, module),
                Map.of("HOME", System.getProperty("user.home")),
                "")
            .succeeds()
            .out()
            .strip();
    require(!found.isEmpty(), "No python3 on the PATH has " + module);
    return found;
  }

  private static void require(boolean present, String otherwise) {
    assertThat(present || !Boolean.getBoolean("weft.requirePython")).as(otherwise).isTrue();
    assumeTrue(present, otherwise);
  }
}
