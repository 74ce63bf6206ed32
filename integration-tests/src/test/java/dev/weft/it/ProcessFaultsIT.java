package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Executor processes fail under a job, which must give the exact answer all the same. */
class ProcessFaultsIT {
  @TempDir Path directory;
  private Path scratch;
  private Gate gate;

  @BeforeEach
  void makeFiles() throws IOException {
    Files.writeString(directory.resolve("in"), Words.TEXT);
    scratch = Files.createDirectory(directory.resolve("scratch"));
    gate = Gate.create();
  }

  private Command held(String options, String point) throws IOException {
    return Weft.submit(
        "--master local-cluster[2,1,512] --conf spark.local.dir=? "
            + options
            + " --class jobs.Held ? ? ? ? ?",
        scratch,
        Weft.JOBS,
        directory.resolve("in"),
        directory.resolve("out"),
        gate,
        point);
  }

  private void finishes(Command submit) throws IOException {
    List<ProcessHandle> executors = submit.process().descendants().toList();
    gate.open();
    submit.succeeds();
    Words.assertCounted(
        FileSystem.getLocal(new Configuration()), directory.resolve("out").toString());
    assertThat(executors).noneMatch(ProcessHandle::isAlive);
    assertThat(scratch).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"map", "fetch", "commit"})
  void anExecutorIsKilled(String point) throws IOException {
    try (Command submit = held("", point)) {
      Command.signal("KILL", gate.held(submit));

      finishes(submit);
      assertThat(submit.err()).contains("(SIGKILL)");
    }
  }

  @Test
  void aFrozenExecutorIsFoundByItsHeartbeats() throws IOException {
    try (Command submit = held("--conf spark.network.timeout=5s", "fetch")) {
      Command.signal("STOP", gate.held(submit));

      finishes(submit);
      assertThat(submit.err()).contains("no heartbeat for 5 s");
    }
  }

  @Test
  void aFlippedByteInAShuffleFileIsRecomputed() throws IOException {
    try (Command submit = held("", "driver")) {
      gate.held(submit);
      try (Stream<Path> tree = Files.walk(scratch)) {
        List<Path> all = tree.toList();
        assertThat(all)
            .filteredOn(path -> scratch.equals(path.getParent()))
            .isNotEmpty()
            .allSatisfy(
                own ->
                    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(own)))
                        .isEqualTo("rwx------"));
        Path file =
            all.stream()
                .filter(
                    path ->
                        Files.isRegularFile(path)
                            && path.getFileName().toString().contains("shuffle"))
                .max(Comparator.comparing(path -> path.toFile().length()))
                .orElseThrow();
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
          bytes.seek(bytes.length() / 2);
          int original = bytes.read();
          bytes.seek(bytes.length() / 2);
          bytes.write(original ^ 1);
        }
      }

      finishes(submit);
      assertThat(submit.err()).containsIgnoringCase("checksum");
    }
  }

  @Test
  void executorsThatKeepDyingFailTheJobWithTheirExitCode() throws IOException {
    Command submit =
        Weft.submit("--master local-cluster[1,1,512] --class jobs.Failing ? halt", Weft.JOBS)
            .exitsWith(1);

    assertThat(submit.err()).containsPattern("error: .*exited with code 3");
  }

  @Test
  void executorsEndWhenTheirDriverIsKilled() throws IOException {
    try (Command submit = held("", "map")) {
      gate.held(submit);
      List<ProcessHandle> executors = submit.process().children().toList();

      submit.process().destroyForcibly();

      assertThat(executors).hasSize(2);
      await()
          .atMost(Duration.ofSeconds(30))
          .until(() -> executors.stream().allMatch(executor -> Command.lineOf(executor).isEmpty()));
    }
  }

  @Test
  void ctrlCLeavesNoProcessScratchFileOrOutput() throws IOException {
    try (Command submit = held("", "fetch")) {
      gate.held(submit);
      List<ProcessHandle> executors = submit.process().children().toList();

      Command.signal("INT", submit.process().pid());

      submit.exitsWith(130);
      assertThat(executors).hasSize(2).noneMatch(ProcessHandle::isAlive);
      assertThat(scratch).isEmptyDirectory();
      assertThat(directory.resolve("out/_SUCCESS")).doesNotExist();
    }
  }
}
