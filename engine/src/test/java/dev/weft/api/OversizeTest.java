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

  @TempDir Path directory;

  private List<String> run(String heap, List<String> jobs) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-XX:+UseParallelGC",
                "-Djava.io.tmpdir=" + directory,
                "-cp",
                System.getProperty("java.class.path"),
                Oversize.class.getName(),
                "480"));
    command.addAll(jobs);
    Path log = directory.resolve("log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return Files.readAllLines(log);
  }

  @Test
  void finishesOnTenTimesTheHeap() throws Exception {
    assertThat(run("48m", JOBS))
        .containsSubsequence(JOBS.stream().map(job -> job + " 480000").toList());
  }

  @Test
  void groupsThirtyMillionValuesOfOneKey() throws Exception {
    assertThat(run("512m", List.of("thirty-million"))).contains("thirty-million 30000000");
  }
}
