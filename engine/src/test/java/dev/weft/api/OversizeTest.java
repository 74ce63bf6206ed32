package dev.weft.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OversizeTest {
  private static final List<String> JOBS =
      List.of(
          "reduce",
          "aggregate",
          "group",
          "join",
          "sort",
          "distinct",
          "giant-group",
          "giant-cogroup",
          "giant-join",
          "cache");

  @Test
  void finishesOnTenTimesTheHeap(@TempDir Path directory) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-XX:+UseParallelGC",
                "-Djava.io.tmpdir=" + directory,
                "-cp",
                System.getProperty("java.class.path"),
                Oversize.class.getName(),
                "480"));
    command.addAll(JOBS);
    Path log = directory.resolve("log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(Files.readAllLines(log))
        .containsSubsequence(JOBS.stream().map(job -> job + " 480000").toList());
  }
}
