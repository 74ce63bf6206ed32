package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each file of python/tests. */
class PytestIT {
  private static final Path TESTS = Weft.CHECKOUT.resolve("python/tests");

  static List<String> files() throws IOException {
    try (Stream<Path> files = Files.list(TESTS)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches("test_.*\\.py"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void passes(String file) throws IOException {
    assertPasses(file, "");
  }

  @Tag("thorough")
  @ParameterizedTest
  @CsvSource({"test_random_programs.py,--programs=60", "test_memory.py,--limit-mb=128"})
  void passesWithMoreWork(String file, String option) throws IOException {
    assertPasses(file, option);
  }

  private static void assertPasses(String file, String option) throws IOException {
    List<String> words =
        Weft.words("? -m pytest -q ? " + option, Python.with("pytest"), TESTS.resolve(file));
    // The user's own packages may include pytest.
    Map<String, String> environment =
        Map.of(
            "PYTHONUSERBASE",
            System.getProperty("user.home") + "/.local",
            "PYTHONIOENCODING",
            "utf-8");

    assertThat(new Command(words, environment, "").succeeds().out()).contains(" passed");
  }
}
