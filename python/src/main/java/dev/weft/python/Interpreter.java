package dev.weft.python;

import dev.weft.conf.PythonSettings;
import dev.weft.conf.Settings;
import dev.weft.core.SparkFiles;
import dev.weft.driver.Driver;
import java.io.File;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * How one application's workers are started.
 *
 * @param version the driver's major and minor version, which the workers must have too
 * @param memory what one worker plans with, in bytes
 * @param limit what one worker cannot exceed, or 0
 */
record Interpreter(
    String applicationId,
    String executable,
    String version,
    Map<String, String> environment,
    long memory,
    long limit,
    boolean reuse)
    implements Serializable {
  private static final String VARIABLES = "spark.executorEnv.";
  private static final String SEED = "PYTHONHASHSEED";

  /** The fallback is what the driver's environment suggests. */
  static Interpreter of(Driver driver, String fallback, String version, String hashSeed) {
    Settings settings = driver.settings();
    Map<String, String> variables = settings.withPrefix(VARIABLES);
    // An executor's own process has the variables already.
    Map<String, String> environment = new HashMap<>(driver.isLocal() ? variables : Map.of());
    String seed = variables.getOrDefault(SEED, hashSeed);
    // With a seed of its own, each executor would send equal strings to different partitions.
    environment.put(SEED, seed.matches("[0-9]+") ? seed : "0");
    return new Interpreter(
        driver.started().applicationId(),
        settings
            .find(PythonSettings.PYTHON)
            .orElse(variables.getOrDefault("PYSPARK_PYTHON", fallback)),
        version,
        environment,
        PythonSettings.workerMemory(settings),
        PythonSettings.workerLimit(settings),
        settings.get(PythonSettings.REUSE));
  }

  /** A relative path may lead into one of the application's archives. */
  static String locate(String executable) {
    if (!executable.contains("/") || executable.startsWith("/")) {
      return executable;
    }
    String attached = SparkFiles.get(executable);
    return new File(attached).exists() ? attached : executable;
  }
}
