package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * However an application is ended, YARN's status, the exit code and the event log agree, and
 * nothing stays.
 */
class EndingsIT extends OnYarn {
  @TempDir Path logs;

  private Command submit(String line, Object... values) throws IOException {
    return Yarn.submit(
        "--conf spark.eventLog.enabled=true --conf spark.eventLog.compress=false --conf spark.eventLog.dir="
            + logs.toUri()
            + " "
            + line,
        values);
  }

  private void assertLogged(int exitCode) throws IOException {
    try (Stream<Path> files = Files.walk(logs)) {
      assertThat(files.filter(file -> file.getFileName().toString().startsWith("events_")).toList())
          .singleElement()
          .satisfies(
              file -> assertThat(file).content().endsWith("\"ExitCode\":" + exitCode + "}\n"));
    }
  }

  private Command held(String options, Gate gate) throws IOException {
    return submit(
        options + " --num-executors 1 --class jobs.Held ? ? ? ? map",
        Weft.JOBS,
        Yarn.INPUT,
        Yarn.newOutput(),
        gate);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cluster", "client"})
  void systemExit(String mode) throws Exception {
    Command submit =
        submit("--deploy-mode ? --num-executors 1 --class jobs.Failing ? exit", mode, Weft.JOBS)
            .exitsWith(7);

    assertThat(Yarn.assertEnded(submit, FinalApplicationStatus.FAILED).getDiagnostics())
        .contains("System.exit(7)");
    assertLogged(7);
  }

  @Test
  void ctrlCInClientMode() throws Exception {
    Gate gate = Gate.create();
    try (Command submit = held("", gate)) {
      gate.held(submit);

      Command.signal("INT", submit.process().pid());

      assertThat(submit.exitsWith(130).err()).doesNotContain("\tat ");
      Yarn.assertEnded(submit, FinalApplicationStatus.KILLED);
      assertLogged(130);
    }
  }

  @Test
  void theDriverIsKilledOutrightInClientMode() throws Exception {
    Gate gate = Gate.create();
    try (Command submit = held("", gate)) {
      gate.held(submit);

      submit.process().destroyForcibly();

      assertThat(Yarn.assertEnded(submit, FinalApplicationStatus.FAILED).getDiagnostics())
          .contains("The driver is gone");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cluster", "client"})
  void yarnKillsTheApplication(String mode) throws Exception {
    Gate gate = Gate.create();
    try (Command submit = held("--deploy-mode " + mode, gate)) {
      gate.held(submit);

      Yarn.CLIENT.killApplication(Yarn.idOf(submit), "an operator's reason");

      assertThat(submit.exitsWith(143).err()).contains("was killed", "an operator's reason");
      Yarn.assertEnded(submit, FinalApplicationStatus.KILLED);
      assertLogged(143);
    }
  }

  @Test
  void submitLeavesAtOnceAndStatusAndKillFindTheApplication() throws Exception {
    Gate gate = Gate.create();
    Command submit =
        held("--deploy-mode cluster --conf spark.yarn.submit.waitAppCompletion=false", gate)
            .succeeds();
    String id = submit.out().strip();
    await().atMost(Command.PATIENCE).until(gate::isHeld);

    assertThat(Yarn.submit("--status ?", id).succeeds().out()).containsPattern("State: +RUNNING");
    assertThat(Yarn.submit("--kill ?", id).succeeds().out())
        .containsPattern("Final status: +KILLED");

    Yarn.assertEnded(submit, FinalApplicationStatus.KILLED);
    assertThat(Yarn.submit("--status application_1_0001").exitsWith(1).err())
        .contains("application_1_0001")
        .hasLineCount(1);
  }
}
