package dev.weft.benchmarks.harness;

import dev.weft.benchmarks.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** The command behind {@code scripts/benchmark}. */
public final class Benchmark {
  private Benchmark() {}

  public static void main(String[] args) throws InterruptedException {
    List<String> arguments = List.of(args);
    if (arguments.contains("--help") || arguments.contains("-h")) {
      printUsage();
      return;
    }

    try {
      System.exit(run(arguments) ? 0 : 1);
    } catch (IllegalArgumentException | IOException e) {
      System.err.println("error: " + e.getMessage());
      System.exit(1);
    }
  }

  private static boolean run(List<String> arguments) throws IOException, InterruptedException {
    String command = arguments.isEmpty() ? "" : arguments.get(0);
    List<String> rest = arguments.stream().skip(1).toList();
    return switch (command) {
      case "yarn" -> OnYarn.run(Options.parse(rest, List.of(Job.START), 3));
      case "faults" -> new Faults(Options.parse(rest, List.of(), 50)).run();
      case "history" -> new History(Options.parse(rest, List.of(), 3)).run();
      default -> locally(Options.parse(arguments, Job.standard(), 3));
    };
  }

  private static boolean locally(Options options) throws IOException, InterruptedException {
    Site site = new Site("local[2]", options.driverMemory(), null);
    return new Comparison(options, site, Path::toString).run();
  }

  private static void printUsage() {
    System.out.printf(
        """
        usage: benchmark [OPTION...] [JOB...]       Weft against Spark, in local[2]
               benchmark yarn [OPTION...] [JOB...]  the same in cluster mode on an embedded cluster
               benchmark faults [OPTION...]         kill Weft's executors at random, check answers
               benchmark history [OPTION...]        both history servers: open a large log, list many

        Jobs: %s (the default; on YARN, start)
              %s (together: harder)

          --runs N           runs of each job on each engine (3; for faults, 50)
          --scale X          multiplies the amount of data (1)
          --spark SETUP      default, tuned, both (against the faster) or none (tuned)
          --driver-memory M  the heap in local[2], for both engines (4g)
          --seed N           decides when faults kills (1)

        Inputs are generated once, into benchmarks/data. Logs go to benchmarks/target/runs.
        """,
        names(Job.standard()), names(Job.harder()));
  }

  private static String names(List<Job> jobs) {
    return jobs.stream().map(Job::toString).collect(Collectors.joining(" "));
  }
}
