package dev.weft.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The comparison on an embedded cluster of its own, with input on HDFS. */
final class OnYarn {
  private static final Path CLUSTER = Checkout.BUILT.resolve("cluster");

  private OnYarn() {}

  static boolean run(Options options) throws IOException, InterruptedException {
    // A hook, so that the cluster also ends after Ctrl-C.
    Runtime.getRuntime().addShutdownHook(new Thread(OnYarn::stop));
    miniCluster("start", options.mapReduceRuns() > 0 ? shuffleService() : new String[0]);
    Site site = new Site("yarn", "1g", CLUSTER.resolve("conf"));
    return new Comparison(options, site, OnYarn::upload).run();
  }

  /** Only for MapReduce, since Hadoop has no setting that keeps this service on loopback. */
  private static String[] shuffleService() {
    return new String[] {
      "yarn.nodemanager.aux-services=mapreduce_shuffle",
      "yarn.nodemanager.aux-services.mapreduce_shuffle.class=org.apache.hadoop.mapred.ShuffleHandler",
      // Each NodeManager takes a free port, and tells it to the job's master.
      "mapreduce.shuffle.port=0"
    };
  }

  private static String upload(Path file) throws IOException, InterruptedException {
    String name = "/" + file.getFileName();
    miniCluster("fs", "-put", "-f", file.toUri().toString(), name);
    return "hdfs://" + name;
  }

  private static void stop() {
    try {
      miniCluster("stop");
    } catch (IOException | InterruptedException e) {
      System.err.println("error: " + e.getMessage());
    }
  }

  private static void miniCluster(String action, String... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of(Checkout.script("mini-cluster"), action, CLUSTER.toString()));
    Collections.addAll(command, arguments);
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed.");
    }
  }
}
