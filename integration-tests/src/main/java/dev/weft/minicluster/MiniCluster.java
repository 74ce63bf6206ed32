package dev.weft.minicluster;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.slf4j.LoggerFactory;

/**
 * The process behind {@code scripts/mini-cluster start DIR [KEY=VALUE...]}. It runs until
 * signalled.
 */
public final class MiniCluster {
  private MiniCluster() {}

  public static void main(String[] words) {
    try {
      Path directory = Path.of(words[0]);
      Map<String, String> overrides = new TreeMap<>();
      for (String setting : List.of(words).subList(1, words.length)) {
        overrides.put(
            setting.substring(0, setting.indexOf('=')),
            setting.substring(setting.indexOf('=') + 1));
      }
      EmbeddedCluster cluster = new EmbeddedCluster(directory, overrides);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(cluster)));
      Files.writeString(
          directory.resolve("ready"),
          "HDFS: %s%nYARN: http://%s%n"
              .formatted(
                  cluster.hdfs().getURI(),
                  cluster.yarn().getConfig().get(YarnConfiguration.RM_WEBAPP_ADDRESS)));
      Thread.currentThread().join();
    } catch (Throwable failure) {
      // Half-started servers would keep the JVM alive.
      LoggerFactory.getLogger(MiniCluster.class).error("The cluster did not start", failure);
      System.exit(1);
    }
  }

  private static void stop(EmbeddedCluster cluster) {
    cluster.shutDown();
    // Hadoop's own hooks would now stop YARN in good order.
    Runtime.getRuntime().halt(0);
  }
}
