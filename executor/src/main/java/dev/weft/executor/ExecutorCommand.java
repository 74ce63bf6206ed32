package dev.weft.executor;

import dev.weft.conf.ClusterSettings;
import dev.weft.conf.NetworkSettings;
import dev.weft.conf.Setting;
import dev.weft.conf.Settings;
import dev.weft.launch.JvmOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What an executor is told on its command line: enough to reach the driver, which says the rest.
 *
 * @param jars the application's own class path
 */
public record ExecutorCommand(
    String id, String host, String driverHost, int driverPort, int cores, List<String> jars) {

  public static ExecutorCommand parse(String[] words) {
    return new ExecutorCommand(
        words[0],
        words[1],
        words[2],
        Integer.parseInt(words[3]),
        Integer.parseInt(words[4]),
        List.of(words).subList(5, words.length));
  }

  /** Everything after {@code java} and its class path. */
  public List<String> words(
      Settings settings, long heapBytes, String applicationId, Class<?> main) {
    List<String> extra =
        settings.get(ClusterSettings.EXECUTOR_JAVA_OPTIONS).stream()
            .map(
                option ->
                    option.replace("{{APP_ID}}", applicationId).replace("{{EXECUTOR_ID}}", id))
            .toList();
    List<String> words = new ArrayList<>(JvmOptions.forTasks(heapBytes, extra, settings));
    for (Setting<?> setting : NetworkSettings.NEEDED_TO_CONNECT) {
      if (settings.isSet(setting)) {
        words.add("-D" + setting.key() + "=" + settings.entries().get(setting.key()));
      }
    }
    words.addAll(
        List.of(
            main.getName(),
            id,
            host,
            driverHost,
            String.valueOf(driverPort),
            String.valueOf(cores)));
    words.addAll(jars);
    return words;
  }

  /** The variables that the settings give an executor, on top of its usual library path. */
  public static Map<String, String> environment(Settings settings, String usualLibraryPath) {
    return JvmOptions.environment(
        settings,
        ClusterSettings.EXECUTOR_ENVIRONMENT,
        settings.get(ClusterSettings.EXECUTOR_LIBRARY_PATH),
        usualLibraryPath);
  }

  /** The settings that {@link #words} passed to this JVM. */
  static Settings settingsToConnect() {
    Map<String, String> entries = new HashMap<>();
    for (Setting<?> setting : NetworkSettings.NEEDED_TO_CONNECT) {
      Optional.ofNullable(System.getProperty(setting.key()))
          .ifPresent(text -> entries.put(setting.key(), text));
    }
    return new Settings(entries);
  }
}
