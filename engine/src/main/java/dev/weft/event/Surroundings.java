package dev.weft.event;

import dev.weft.conf.Settings;
import java.io.File;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;

/**
 * What the driver runs in, fit to be shown. Each part is worked out when it is asked for.
 *
 * @param system the JVM's properties when the application started
 */
public record Surroundings(
    Settings settings, String driverHost, int driverPort, Properties system) {
  /** The release of Spark whose log format Weft writes. */
  public static final String LOG_FORMAT = "4.3.0";

  /** Labels that people write for the pages, where a word such as "token" marks no secret. */
  private static final Set<String> LABELS =
      Set.of("spark.job.description", "spark.jobGroup.id", "spark.job.tags");

  public static String weftVersion() {
    return Objects.requireNonNullElse(
        Surroundings.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** The sections of the environment page, under the names that the log gives them. */
  public Map<String, Map<String, String>> sections(Event.ApplicationStarted start) {
    Map<String, String> shown = new HashMap<>();
    for (String key : system.stringPropertyNames()) {
      if (!key.startsWith("spark.") && !key.equals("java.class.path")) {
        shown.put(key, system.getProperty(key, ""));
      }
    }
    Map<String, String> classPath = new TreeMap<>();
    for (String entry : system.getProperty("java.class.path", "").split(File.pathSeparator, -1)) {
      classPath.put(entry, "System Classpath");
    }
    classPath.remove("");
    Map<String, Map<String, String>> sections = new LinkedHashMap<>();
    sections.put(
        "JVM Information",
        Map.of(
            "Java Home",
            system.getProperty("java.home"),
            "Java Version",
            system.getProperty("java.version") + " (" + system.getProperty("java.vendor") + ")"));
    sections.put("Spark Properties", start.settings());
    sections.put("System Properties", settings.redact(shown));
    sections.put("Classpath Entries", classPath);
    return sections;
  }

  /** A job's properties without their secrets. */
  Map<String, String> redact(Map<String, String> properties) {
    if (LABELS.containsAll(properties.keySet())) {
      return properties;
    }
    Map<String, String> shown = settings.redact(properties);
    shown.replaceAll((key, value) -> LABELS.contains(key) ? properties.get(key) : value);
    return shown;
  }
}
