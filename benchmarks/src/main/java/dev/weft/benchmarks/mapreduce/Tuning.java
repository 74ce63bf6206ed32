package dev.weft.benchmarks.mapreduce;

import java.io.File;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Gives MapReduce the share of the cluster that the other engines have, and keeps it busy. */
final class Tuning {
  /** As many as the other engines have executors of one core. */
  static final int TASKS_AT_ONCE = 2;

  private static final String TASK_JVM =
      "-Xms2g -Xmx2g -XX:+UseParallelGC -XX:+UseTransparentHugePages";

  /** Each job starts a master, which mostly loads classes and waits. */
  private static final String MASTER_JVM = "-Xmx1g -XX:+UseSerialGC -XX:TieredStopAtLevel=1";

  private Tuning() {}

  static Configuration configuration() {
    Configuration conf = new Configuration();
    conf.set("mapreduce.framework.name", "yarn");
    // As if Hadoop were installed on the nodes.
    conf.set(
        "mapreduce.application.classpath",
        System.getProperty("java.class.path").replace(File.pathSeparatorChar, ','));
    // There is no history server for the client to turn to.
    conf.set("mapreduce.jobhistory.address", "");

    conf.set("yarn.app.mapreduce.am.command-opts", MASTER_JVM);
    for (String kind : List.of("map", "reduce")) {
      conf.setInt("mapreduce.job.running." + kind + ".limit", TASKS_AT_ONCE);
      conf.setInt("mapreduce." + kind + ".memory.mb", 2048 + 384);
      conf.set("mapreduce." + kind + ".java.opts", TASK_JVM);
      conf.setBoolean("mapreduce." + kind + ".speculative", false);
    }
    conf.setInt("mapreduce.job.reduces", TASKS_AT_ONCE);
    // A reducer that started early would be a third task.
    conf.setFloat("mapreduce.job.reduce.slowstart.completedmaps", 1);

    // Maps sort once, and reducers keep what they fetch in memory.
    conf.setFloat("mapreduce.map.sort.spill.percent", 0.99f);
    conf.setFloat("mapreduce.reduce.input.buffer.percent", 0.7f);
    conf.setInt("io.file.buffer.size", 128 << 10);
    // What lies between two jobs can be computed again.
    conf.setInt("dfs.replication", 1);
    conf.setInt("mapreduce.client.submit.file.replication", 1);

    conf.setInt("mapreduce.client.completion.pollinterval", 100);
    conf.setInt("yarn.app.mapreduce.am.scheduler.heartbeat.interval-ms", 100);
    return conf;
  }
}
