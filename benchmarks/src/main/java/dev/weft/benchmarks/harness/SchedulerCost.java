package dev.weft.benchmarks.harness;

import dev.weft.benchmarks.Seeded;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Times the engine's simulation of a large cluster at several sizes, each run in a new JVM. */
final class SchedulerCost {
  private static final List<Integer> TASKS = List.of(250_000, 500_000, 1_000_000, 2_000_000);
  private static final int SLOTS = 4000;

  private SchedulerCost() {}

  static boolean run(Options options) throws IOException, InterruptedException {
    if (TASKS.get(0) * options.scale() < 2 * SLOTS) {
      throw new IllegalArgumentException(
          "--scale is too small to fill the " + SLOTS + " slots in both stages. Use 0.04 or more.");
    }
    System.out.printf("1,000 executors of 4 cores, 1 GB heap, medians of %d%n", options.runs());
    System.out.printf("%10s%10s%24s%n", "tasks", "seconds", "microseconds per task");
    for (int size : TASKS) {
      // The job has two stages of equal size.
      long tasks = 2 * Seeded.scaled(size / 2, options.scale());
      List<Double> times = new ArrayList<>();
      for (int round = 0; round < options.runs(); round++) {
        times.add(simulate(tasks));
      }
      double seconds = Comparison.median(times, time -> time);
      System.out.printf(Locale.ROOT, "%10d%10.2f%24.2f%n", tasks, seconds, seconds * 1e6 / tasks);
    }
    return true;
  }

  private static double simulate(long tasks) throws IOException, InterruptedException {
    Path log = Files.createDirectories(Checkout.LOGS).resolve("scheduler-" + tasks + ".log");
    String classPath =
        String.join(
            File.pathSeparator,
            Checkout.ENGINE_TESTS.toString(),
            Checkout.WEFT_JARS + File.separator + "*",
            Files.readString(Checkout.BUILT.resolve("internals.classpath")));
    List<String> command =
        List.of(
            Checkout.JAVA,
            "-Xms1g",
            "-Xmx1g",
            "-XX:+UseParallelGC",
            "-cp",
            classPath,
            "dev.weft.scheduler.SimulationTest",
            Long.toString(tasks));
    if (Run.isolated(command, log).start().waitFor() != 0) {
      throw new IOException("The simulation of " + tasks + " tasks failed. See " + log + ".");
    }
    List<String> lines = Files.readAllLines(log);
    return Double.parseDouble(lines.get(lines.size() - 1));
  }
}
