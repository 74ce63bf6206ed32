package dev.weft.conf;

import java.util.List;

/** Which Python runs a script and its workers, and with how much memory. */
public final class PythonSettings {
  private static final long MEGABYTE = 1 << 20;

  public static final Setting<String> PYTHON =
      Setting.text(
          "spark.pyspark.python",
          null,
          "The Python of the driver and the workers. It overrides `PYSPARK_PYTHON`.");
  public static final Setting<String> DRIVER_PYTHON =
      Setting.text(
          "spark.pyspark.driver.python",
          null,
          "The Python with which `submit` runs a script, if that is another.");
  public static final Setting<List<String>> FILES =
      Setting.list("spark.submit.pyFiles", "What `--py-files` sets.");
  public static final Setting<Long> WORKER_MEMORY =
      Setting.size(
          "spark.python.worker.memory",
          "512m",
          MEGABYTE,
          "The memory that a Python worker plans with. Its operators spill to stay within it.");
  public static final Setting<Long> EXECUTOR_MEMORY =
      Setting.size(
          "spark.executor.pyspark.memory",
          null,
          MEGABYTE,
          "Python's part of an executor's container, and a limit that its workers share. If unset, the container gets `spark.python.worker.memory` for each core, and there is no limit.");
  public static final Setting<Boolean> REUSE =
      Setting.flag("spark.python.worker.reuse", true, "Whether a Python worker runs many tasks.");
  public static final Setting<Boolean> IS_PYTHON =
      Setting.flag("spark.yarn.isPython", false, "Set by Weft for a Python program.");

  private PythonSettings() {}

  /** What Python adds to an executor's container, in bytes. */
  public static long executorMemory(Settings settings) {
    return settings.get(IS_PYTHON)
        ? settings.find(EXECUTOR_MEMORY).orElse(settings.get(WORKER_MEMORY) * cores(settings))
        : 0;
  }

  /** The bytes that one worker cannot exceed, or 0 for no limit. */
  public static long workerLimit(Settings settings) {
    return settings.find(EXECUTOR_MEMORY).orElse(0L) / cores(settings);
  }

  /** Under a limit, half is left for the interpreter, its libraries and the program's own data. */
  public static long workerMemory(Settings settings) {
    long half = workerLimit(settings) / 2;
    long asked = settings.get(WORKER_MEMORY);
    if (half == 0) {
      return asked;
    }
    return settings.isSet(WORKER_MEMORY) ? Math.min(asked, half) : half;
  }

  private static int cores(Settings settings) {
    return settings.get(ClusterSettings.EXECUTOR_CORES);
  }
}
