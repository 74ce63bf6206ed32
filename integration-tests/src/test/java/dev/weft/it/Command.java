package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A running command, with its output in files. Closing it ends it if it has not ended. */
final class Command implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(3);

  /** These JVMs live for seconds, so the optimising compiler costs them more than it gives. */
  static final String QUICK_JVM = "-XX:TieredStopAtLevel=1";

  private final Process process;
  private final Path out;
  private final Path err;

  /** Starts the command as cron would: in some other directory, and with hardly any variables. */
  Command(List<String> words, Map<String, String> environment, String input) throws IOException {
    Path directory = Files.createTempDirectory(Weft.WORK, "command-");
    out = directory.resolve("out");
    err = directory.resolve("err");
    // A build that runs in the background would hand down an ignored SIGINT.
    List<String> command = new ArrayList<>(List.of("env", "--default-signal=INT"));
    command.addAll(words);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectInput(Files.writeString(directory.resolve("in"), input).toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().retainAll(Set.of("PATH", "JAVA_HOME"));
    builder.environment().put("HOME", Weft.WORK.toString());
    builder.environment().put("SPARK_SUBMIT_OPTS", QUICK_JVM);
    builder.environment().putAll(environment);
    process = builder.start();
  }

  static Command run(String... words) throws IOException {
    return new Command(List.of(words), Map.of(), "").succeeds();
  }

  static void signal(String name, long pid) throws IOException {
    run("bash", "-c", "kill -" + name + " " + pid);
  }

  /** Unlike ProcessHandle.info, this is not cut off. */
  static String lineOf(ProcessHandle process) {
    try {
      return new String(
          Files.readAllBytes(Path.of("/proc/" + process.pid() + "/cmdline")),
          StandardCharsets.UTF_8);
    } catch (IOException ended) {
      return "";
    }
  }

  ProcessHandle process() {
    return process.toHandle();
  }

  String out() throws IOException {
    return new String(Files.readAllBytes(out), StandardCharsets.UTF_8);
  }

  String err() throws IOException {
    return new String(Files.readAllBytes(err), StandardCharsets.UTF_8);
  }

  Command succeeds() throws IOException {
    return exitsWith(0);
  }

  Command exitsWith(int code) throws IOException {
    boolean ended =
        process.onExit().completeOnTimeout(null, PATIENCE.toSeconds(), TimeUnit.SECONDS).join()
            != null;
    close();
    assertThat(ended).as("It never ended. %s", transcript()).isTrue();
    assertThat(process.exitValue()).as(transcript()).isEqualTo(code);
    return this;
  }

  /** Waits for something that this command is to bring about, and gives up if it ends first. */
  void until(Callable<Boolean> condition) throws IOException {
    await()
        .pollInterval(Duration.ofMillis(50))
        .atMost(PATIENCE)
        .until(() -> !process.isAlive() || condition.call());
    assertThat(process.isAlive()).as("It ended too early. %s", transcript()).isTrue();
  }

  private String transcript() throws IOException {
    return "Its output:\n" + out() + "\nIts errors:\n" + err();
  }

  @Override
  public void close() {
    if (process.isAlive()) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
