package dev.weft.submit;

import dev.weft.conf.AppSettings;
import dev.weft.conf.ClusterSettings;
import dev.weft.conf.Settings;
import dev.weft.core.UsageException;
import dev.weft.launch.JvmOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Tells the scripts which JVM to start for a command line, as words that each end in a zero byte.
 *
 * <p>Besides JVM options, the words are {@code light} (the JVM will not be the driver), {@code
 * yarn} (it will talk to YARN), and an assignment to {@code LD_LIBRARY_PATH}.
 */
public final class DriverJvm {
  private DriverJvm() {}

  public static void main(String[] words) {
    for (String word : describe(List.of(words), System.getenv())) {
      System.out.print(word + '\0');
    }
    System.out.flush();
  }

  static List<String> describe(List<String> words, Map<String, String> environment) {
    Settings settings;
    try {
      settings = new Configuration(CommandLine.parse(words), environment).settings();
    } catch (UsageException reportedByTheNextJvm) {
      return List.of("light");
    }
    List<String> answer = new ArrayList<>();
    if (settings.get(AppSettings.MASTER).equals("yarn")) {
      answer.add("yarn");
    }
    if (settings.get(ClusterSettings.DEPLOY_MODE).equals("cluster")) {
      answer.add("light");
      return answer;
    }
    if (settings.isSet(ClusterSettings.DRIVER_LIBRARY_PATH)) {
      answer.add("LD_LIBRARY_PATH=" + settings.get(ClusterSettings.DRIVER_LIBRARY_PATH));
    }
    answer.addAll(
        JvmOptions.forTasks(
            settings.get(ClusterSettings.DRIVER_MEMORY),
            settings.get(ClusterSettings.DRIVER_JAVA_OPTIONS),
            settings));
    return answer;
  }
}
