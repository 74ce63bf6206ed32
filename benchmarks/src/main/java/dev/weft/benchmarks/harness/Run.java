package dev.weft.benchmarks.harness;

import dev.weft.benchmarks.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One job in one process, timed from before its start to after its exit. */
final class Run {
  /** What a run that succeeded gave. The memory is the driver's. */
  record Result(String checksum, double seconds, long peakMegabytes) {}

  private final Path log;
  private final Path resultFile;
  private final long started;
  private final Process process;

  /** Starts the job. The name sets its log apart from other runs of the job. */
  Run(Engine engine, Site site, Job job, double scale, String input, String name)
      throws IOException {
    String stem = job + "-" + engine + (site.equals(site.inScala()) ? "-scala-" : "-") + name;
    log = Files.createDirectories(Checkout.LOGS).resolve(stem + ".log");
    resultFile = log.resolveSibling(stem + ".result");
    Files.deleteIfExists(resultFile);
    List<String> command = new ArrayList<>(engine.runJob(site));
    command.addAll(List.of(job.toString(), Double.toString(scale), input, resultFile.toString()));
    ProcessBuilder builder = isolated(command, log);
    if (site.hadoopConf() != null) {
      builder.environment().put("HADOOP_CONF_DIR", site.hadoopConf().toString());
    }
    started = System.nanoTime();
    process = builder.start();
  }

  /** A command that writes to a log, and listens only on loopback. */
  static ProcessBuilder isolated(List<String> command, Path log) {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    Map<String, String> environment = builder.environment();
    // Neither engine is to be set up by whatever the shell happens to have.
    environment.keySet().removeIf(key -> key.matches("SPARK_.*|(HADOOP|YARN)_CONF_DIR"));
    environment.put("SPARK_LOCAL_IP", "127.0.0.1");
    return builder;
  }

  Process process() {
    return process;
  }

  Path log() {
    return log;
  }

  /** Waits for the end. Empty if the job failed. */
  Optional<Result> await() throws IOException, InterruptedException {
    int exitCode = process.waitFor();
    double seconds = (System.nanoTime() - started) / 1e9;
    if (exitCode != 0 || !Files.exists(resultFile)) {
      return Optional.empty();
    }
    List<String> lines = Files.readAllLines(resultFile);
    return Optional.of(new Result(lines.get(0), seconds, Long.parseLong(lines.get(1)) / 1024));
  }

  /** Waits for the end of a job that has to succeed. */
  Result require() throws IOException, InterruptedException {
    return await().orElseThrow(() -> new IOException("A run failed. See " + log + "."));
  }
}
