package dev.weft.conf;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The processes of an application: how many, how large, and with which JVM options. */
public final class ClusterSettings {
  private static final long MB = 1 << 20;

  public static final Setting<String> DEPLOY_MODE =
      Setting.choice(
          "spark.submit.deployMode",
          "client",
          List.of("client", "cluster"),
          "Whether the driver runs in `submit` (`client`) or in the ApplicationMaster (`cluster`).");

  public static final Setting<Long> DRIVER_MEMORY =
      Setting.size("spark.driver.memory", "1g", MB, "The driver's heap. Too late to set in code.");
  public static final Setting<Long> DRIVER_OVERHEAD =
      Setting.size(
          "spark.driver.memoryOverhead",
          null,
          MB,
          "Memory beside the heap in the driver's container. If unset, the factor decides, with at least 384m.");
  public static final Setting<Double> DRIVER_OVERHEAD_FACTOR =
      Setting.number(
          "spark.driver.memoryOverheadFactor",
          "0.1",
          0,
          100,
          "The driver's overhead as a share of its heap.");
  public static final Setting<Integer> DRIVER_CORES =
      Setting.integer(
          "spark.driver.cores", "1", 1, "Cores of the driver's container in cluster mode.");
  public static final Setting<List<String>> DRIVER_JAVA_OPTIONS =
      javaOptions(
          "spark.driver.extraJavaOptions",
          "More options for the driver's JVM, quoted as in a shell.");
  public static final Setting<String> DRIVER_CLASS_PATH =
      Setting.text(
          "spark.driver.extraClassPath",
          "",
          "Jars, directories and `dir/*` on the driver's machine, separated by colons. They come before the application's jars.");
  public static final Setting<String> DRIVER_LIBRARY_PATH =
      Setting.text(
          "spark.driver.extraLibraryPath", "", "Put in front of the driver's `LD_LIBRARY_PATH`.");

  public static final Setting<Long> EXECUTOR_MEMORY =
      Setting.size("spark.executor.memory", "1g", MB, "Each executor's heap.");
  public static final Setting<Long> EXECUTOR_OVERHEAD =
      Setting.size(
          "spark.executor.memoryOverhead",
          null,
          MB,
          "Memory beside the heap in an executor's container. If unset, the factor decides, with at least 384m.");
  public static final Setting<Double> EXECUTOR_OVERHEAD_FACTOR =
      Setting.number(
          "spark.executor.memoryOverheadFactor",
          "0.1",
          0,
          100,
          "An executor's overhead as a share of its heap.");
  public static final Setting<Integer> EXECUTOR_CORES =
      Setting.integer("spark.executor.cores", "1", 1, "Cores of each executor.");
  public static final Setting<List<String>> EXECUTOR_JAVA_OPTIONS =
      javaOptions(
          "spark.executor.extraJavaOptions",
          "More options for the executors' JVMs. `{{APP_ID}}` and `{{EXECUTOR_ID}}` are filled in.");
  public static final Setting<String> EXECUTOR_CLASS_PATH =
      Setting.text(
          "spark.executor.extraClassPath",
          "",
          "Jars, directories and `dir/*` on the nodes, separated by colons. They come before the application's jars.");
  public static final Setting<String> EXECUTOR_LIBRARY_PATH =
      Setting.text(
          "spark.executor.extraLibraryPath",
          "",
          "Put in front of the executors' `LD_LIBRARY_PATH`.");
  public static final Setting<String> EXECUTOR_ENVIRONMENT =
      Setting.text("spark.executorEnv.*", null, "Environment variables of the executors.");

  public static final Setting<Integer> EXECUTORS =
      Setting.integer("spark.executor.instances", "2", 0, "How many executors to ask YARN for.");
  public static final Setting<Integer> TOTAL_CORES =
      Setting.integer(
          "spark.cores.max",
          null,
          1,
          "Unless `spark.executor.instances` is set, ask for as many executors as fit in this many cores.");
  public static final Setting<Integer> MAX_EXECUTOR_FAILURES =
      Setting.integer(
          "spark.executor.maxNumFailures",
          null,
          1,
          "The application fails once this many executors have. If unset, twice the executors, and at least 3.");
  public static final Setting<Duration> EXECUTOR_FAILURE_WINDOW =
      Setting.duration(
          "spark.executor.failuresValidityInterval",
          null,
          TimeUnit.MILLISECONDS,
          "Executor failures older than this are forgotten. If unset, none is.");
  public static final Setting<Double> MIN_REGISTERED_RATIO =
      Setting.number(
          "spark.scheduler.minRegisteredResourcesRatio",
          "0.8",
          0,
          1,
          "The share of the first executors that a new context waits for.");
  public static final Setting<Duration> MAX_REGISTRATION_WAIT =
      Setting.duration(
          "spark.scheduler.maxRegisteredResourcesWaitingTime",
          "30s",
          TimeUnit.MILLISECONDS,
          "The longest that a new context waits for them.");

  private ClusterSettings() {}

  static Setting<List<String>> javaOptions(String key, String description) {
    return new Setting<>(key, "", description, ClusterSettings::parseJavaOptions);
  }

  private static List<String> parseJavaOptions(String text) {
    List<String> options = ShellWords.split(text);
    for (String option : options) {
      if (option.startsWith("-Xmx")) {
        throw new IllegalArgumentException(
            "the heap is not set there: use --driver-memory, --executor-memory or spark.yarn.am.memory");
      }
    }
    return options;
  }
}
