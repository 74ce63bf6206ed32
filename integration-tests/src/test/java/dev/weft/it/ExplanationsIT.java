package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplanationsIT extends OnYarn {
  @Test
  void aRequestOverYarnsMaximumIsRefusedWithTheNumbers() throws IOException {
    Command submit =
        Yarn.submit("--executor-memory 8g --executor-cores 99 --class jobs.Count ?", Weft.JOBS)
            .exitsWith(1);

    assertThat(submit.err())
        .isEqualTo(
            """
        error: each executor needs 9011 MB (8192 heap + 819 overhead), but YARN allows at most 8192 MB.
               Lower --executor-memory, or raise yarn.scheduler.maximum-allocation-mb.
               each executor needs 99 cores, but YARN allows at most 4.
               Lower --executor-cores, or raise yarn.scheduler.maximum-allocation-vcores.
        """);
  }

  @Test
  void anUnknownQueueIsNamedAndNothingStaysStaged() throws IOException {
    Command submit =
        Yarn.submit("--deploy-mode cluster --queue nowhere --class jobs.Count ?", Weft.JOBS)
            .exitsWith(1);

    assertThat(submit.err()).contains("error: ", "unknown queue: nowhere").doesNotContain("\tat ");
    assertThat(Yarn.HDFS.globStatus(new org.apache.hadoop.fs.Path(".weftStaging/application_*")))
        .isEmpty();
  }

  @Test
  void aRequestForExecutorsThatYarnRejectsFailsTheApplicationWithYarnsReason() throws Exception {
    Command submit =
        Yarn.submit(
                "--conf spark.yarn.executor.nodeLabelExpression=gpu --class jobs.Count ?",
                Weft.JOBS)
            .exitsWith(1);

    assertThat(submit.err())
        .contains("error: YARN refuses to give executors", "node label not enabled");
    Yarn.assertEnded(submit, FinalApplicationStatus.FAILED);
  }

  @Test
  void aLongWaitSaysWhyAndCtrlCEndsIt() throws Exception {
    Gate gate = Gate.create();
    try (Command first =
        Yarn.submit(
            "--deploy-mode cluster --queue ? --conf spark.driver.memoryOverhead=6g --conf weft.yarn.explainWaitAfter=1s --class jobs.Burst ? ?",
            Yarn.NARROW_QUEUE,
            Weft.JOBS,
            gate)) {
      first.until(() -> first.err().contains("Still no executor"));
      assertThat(first.err()).contains("each needs 1408 MB", "the queue has 1024 MB free");
      try (Command second =
          Yarn.submit(
              "--queue ? --conf weft.yarn.explainWaitAfter=200ms --class jobs.Count ?",
              Yarn.NARROW_QUEUE,
              Weft.JOBS)) {
        second.until(() -> second.err().contains("has reached its limit for ApplicationMasters"));
        assertThat(second.err()).contains("896 MB", "maximum-am-resource-percent");

        Command.signal("INT", second.process().pid());
        second.exitsWith(130);
        Command.signal("INT", first.process().pid());
        first.exitsWith(130);

        Yarn.assertEnded(first, FinalApplicationStatus.KILLED);
        Yarn.assertEnded(second, FinalApplicationStatus.KILLED);
      }
    }
  }

  @Test
  void aContainerKilledForMemoryNamesTheLimitAndTheSetting() throws Exception {
    Command submit =
        Yarn.submit(
                """
        --deploy-mode cluster --num-executors 1 --executor-memory 256m --conf spark.task.maxFailures=1
        --conf spark.executor.extraJavaOptions=-XX:MaxDirectMemorySize=2g --class jobs.Failing ? memory""",
                Weft.JOBS)
            .exitsWith(1);

    assertThat(submit.err())
        .contains(
            "exceeding the memory limit of 640 MB (256 heap + 384 overhead)",
            "Raise spark.executor.memoryOverhead.");
    Yarn.assertEnded(submit, FinalApplicationStatus.FAILED);
  }

  @Test
  void ofSeveralAttemptsTheFirstFailureIsReported() throws Exception {
    Command submit =
        Yarn.submit(
                "--deploy-mode cluster --num-executors 1 --conf spark.yarn.maxAppAttempts=2 --class jobs.Failing ? twice ?",
                Weft.JOBS,
                Gate.create() + "/output")
            .exitsWith(1);

    assertThat(submit.err())
        .contains("Attempt 2 is running", "NumberFormatException")
        .doesNotContain("FileAlreadyExistsException");
    Yarn.assertEnded(submit, FinalApplicationStatus.FAILED);
  }

  @Test
  void aJvmThatCannotStartIsQuoted() throws Exception {
    Command driver =
        Yarn.submit(
                "--deploy-mode cluster --driver-java-options -XmnNope --class jobs.Count ?",
                Weft.JOBS)
            .exitsWith(1);
    Yarn.assertEnded(driver, FinalApplicationStatus.FAILED);
    Command executors =
        Yarn.submit(
                "--conf spark.executor.extraJavaOptions=-XmnNope --class jobs.Count ?", Weft.JOBS)
            .exitsWith(1);
    Yarn.assertEnded(executors, FinalApplicationStatus.FAILED);

    assertThat(driver.err()).contains("error: the driver failed", "generation size: -XmnNope");
    assertThat(executors.err())
        .contains(
            "error: Max number of executor failures (4) reached", "generation size: -XmnNope");
  }

  @ParameterizedTest
  @ValueSource(strings = {"spark.yarn.appMasterEnv", "spark.executorEnv"})
  @Tag("clusters")
  void anOlderJavaOnTheNodesIsRecognised(String variables, @TempDir Path home) throws IOException {
    Path java = Files.createDirectory(home.resolve("bin")).resolve("java");
    // This is what Java 11 says.
    Files.writeString(
        java,
        """
        #!/bin/sh
        echo 'Unrecognized option: --enable-native-access=ALL-UNNAMED' >&2
        echo 'Error: Could not create the Java Virtual Machine.' >&2
        exit 1
        """);
    Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));

    Command submit =
        Yarn.submit(
            "--deploy-mode cluster --num-executors 1 --conf "
                + variables
                + ".JAVA_HOME=? --class jobs.Count ?",
            home,
            Weft.JOBS);

    assertThat(submit.exitsWith(1).err())
        .contains("Unrecognized option", "no Java 17", variables + ".JAVA_HOME", "--archives");
  }
}
