package dev.weft.submit;

import dev.weft.conf.AppSettings;
import dev.weft.conf.ClusterSettings;
import dev.weft.conf.PythonSettings;
import dev.weft.conf.Setting;
import dev.weft.conf.UsageException;
import dev.weft.conf.YarnSettings;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The options of submit. Most are a short way to write a setting. */
enum Flag {
  MASTER(
      "--master",
      "URL",
      AppSettings.MASTER,
      "yarn, local, local[N], local[*] (the default), local[N,F], local-cluster[N,cores,MB]"),
  DEPLOY_MODE(
      "--deploy-mode",
      "MODE",
      ClusterSettings.DEPLOY_MODE,
      "run the driver here (client, the default) or on YARN (cluster)"),
  CLASS("--class", "NAME", null, "the main class, unless the jar's manifest names it"),
  NAME("--name", "NAME", AppSettings.NAME, "the application's name"),
  JARS("--jars", "A,B", AppSettings.JARS, "more jars for the driver and the executors"),
  PACKAGES(
      "--packages",
      "G:A:V,...",
      AppSettings.PACKAGES,
      "Maven artifacts to add to those, with what they depend on"),
  EXCLUDE_PACKAGES(
      "--exclude-packages", "G:A,...", AppSettings.EXCLUDED_PACKAGES, "artifacts to leave out"),
  REPOSITORIES(
      "--repositories", "URL,...", AppSettings.REPOSITORIES, "more repositories to look in"),
  FILES("--files", "A,B#ALIAS", AppSettings.FILES, "files for the driver and the executors"),
  PY_FILES(
      "--py-files",
      "A,B",
      PythonSettings.FILES,
      ".py, .zip, .egg and .whl files for Python to import"),
  ARCHIVES(
      "--archives", "A,B#ALIAS", YarnSettings.SUBMITTED_ARCHIVES, "archives to unpack for them"),
  CONF("--conf", "KEY=VALUE", null, "any setting; also -c"),
  PROPERTIES_FILE(
      "--properties-file", "FILE", null, "settings to read in place of conf/spark-defaults.conf"),
  DRIVER_MEMORY(
      "--driver-memory",
      "SIZE",
      ClusterSettings.DRIVER_MEMORY,
      "the driver's heap, such as 512m or 4g (1g)"),
  DRIVER_CORES(
      "--driver-cores",
      "N",
      ClusterSettings.DRIVER_CORES,
      "the driver's cores in cluster mode (1)"),
  DRIVER_JAVA_OPTIONS(
      "--driver-java-options",
      "TEXT",
      ClusterSettings.DRIVER_JAVA_OPTIONS,
      "more options for the driver's JVM"),
  DRIVER_CLASS_PATH(
      "--driver-class-path",
      "PATH",
      ClusterSettings.DRIVER_CLASS_PATH,
      "more class path entries for the driver"),
  DRIVER_LIBRARY_PATH(
      "--driver-library-path",
      "PATH",
      ClusterSettings.DRIVER_LIBRARY_PATH,
      "more native library directories for the driver"),
  NUM_EXECUTORS("--num-executors", "N", ClusterSettings.EXECUTORS, "how many executors (2)"),
  TOTAL_EXECUTOR_CORES(
      "--total-executor-cores",
      "N",
      ClusterSettings.TOTAL_CORES,
      "as many executors as fit in N cores"),
  EXECUTOR_CORES(
      "--executor-cores", "N", ClusterSettings.EXECUTOR_CORES, "cores of each executor (1)"),
  EXECUTOR_MEMORY(
      "--executor-memory", "SIZE", ClusterSettings.EXECUTOR_MEMORY, "heap of each executor (1g)"),
  QUEUE("--queue", "NAME", YarnSettings.QUEUE, "the YARN queue (default)"),
  PROXY_USER("--proxy-user", "NAME", null, "act on Hadoop as this user"),
  PRINCIPAL("--principal", "NAME", YarnSettings.PRINCIPAL, "the Kerberos principal to log in as"),
  KEYTAB("--keytab", "FILE", YarnSettings.KEYTAB, "that principal's keytab"),
  CHECK("--check", "", null, "run nothing; list what the jars use of Spark that Weft lacks"),
  KILL("--kill", "APP_ID", null, "kill a YARN application"),
  STATUS("--status", "APP_ID", null, "print the state of a YARN application"),
  VERBOSE("--verbose", "", null, "print each setting and where it came from; also -v"),
  VERSION("--version", "", null, "print Weft's version, and the Spark version that it matches"),
  HELP("--help", "", null, "print this text; also -h");

  final String word;
  private final String valueName;
  private final @Nullable String key;
  private final String description;

  Flag(String word, String valueName, @Nullable Setting<?> setting, String description) {
    this.word = word;
    this.valueName = valueName;
    this.key = setting == null ? null : setting.key();
    this.description = description;
  }

  boolean takesValue() {
    return !valueName.isEmpty();
  }

  /** The key of the setting that this option sets. */
  Optional<String> key() {
    return Optional.ofNullable(key);
  }

  static Optional<Flag> withLongName(String word) {
    for (Flag flag : values()) {
      if (flag.word.equals(word)) {
        return Optional.of(flag);
      }
    }
    return Optional.empty();
  }

  static Flag named(String word) {
    return switch (word) {
      case "-c" -> CONF;
      case "-v" -> VERBOSE;
      case "-h" -> HELP;
      default -> withLongName(word).orElseThrow(() -> new UsageException(refusal(word)));
    };
  }

  private static String refusal(String word) {
    String lacking = "Weft does not have " + word + ": ";
    return switch (word) {
      case "--supervise" -> lacking + "on YARN, set spark.yarn.maxAppAttempts.";
      case "--remote" -> lacking + "it has no Spark Connect.";
      case "--load-spark-defaults", "--extra-properties-file" ->
          lacking + "put the settings in one file, or pass them with --conf.";
      default ->
          "unknown option "
              + word
              + "."
              + Spelling.suggestion(word, Arrays.stream(values()).map(flag -> flag.word).toList())
                  .orElse("")
              + " --help lists the options.";
    };
  }

  static String help() {
    StringBuilder text = new StringBuilder();
    for (Flag flag : values()) {
      text.append("  %-30s%s\n".formatted(flag.word + " " + flag.valueName, flag.description));
    }
    return text.toString();
  }
}
