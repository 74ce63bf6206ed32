package dev.weft.yarn;

import dev.weft.conf.IoSettings;
import dev.weft.conf.Settings;
import dev.weft.conf.YarnSettings;
import dev.weft.core.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/** Hadoop's configuration and login, as the settings ask for them. */
public final class Hadoop {
  private static final List<String> SITE_FILES =
      List.of("core-site.xml", "hdfs-site.xml", "yarn-site.xml");

  private Hadoop() {}

  /**
   * The directories that {@code HADOOP_CONF_DIR} and {@code YARN_CONF_DIR} name; the first wins.
   */
  public static List<Path> directories() {
    return Stream.of("HADOOP_CONF_DIR", "YARN_CONF_DIR")
        .map(name -> System.getenv().getOrDefault(name, ""))
        .filter(directory -> !directory.isEmpty())
        .map(directory -> Path.of(directory).toAbsolutePath())
        .distinct()
        .toList();
  }

  /** The site's files, with {@code spark.hadoop.*} on top. */
  public static Configuration configuration(Settings settings) {
    Configuration configuration = new YarnConfiguration();
    for (String name : SITE_FILES) {
      // The scripts put the directories on the class path; an IDE does not.
      if (configuration.getResource(name) == null) {
        directories().stream()
            .map(directory -> directory.resolve(name))
            .filter(Files::exists)
            .findFirst()
            .ifPresent(
                file -> configuration.addResource(new org.apache.hadoop.fs.Path(file.toUri())));
      }
    }
    settings.withPrefix(IoSettings.HADOOP_PREFIX).forEach(configuration::set);
    return configuration;
  }

  /** Logs this process in from the keytab. Hadoop logs in again when the ticket runs out. */
  public static void logIn(Settings settings) {
    String principal = settings.get(YarnSettings.PRINCIPAL);
    Path keytab = Path.of(settings.get(YarnSettings.KEYTAB)).toAbsolutePath();
    if (!Files.isReadable(keytab)) {
      throw new UsageException("the keytab " + keytab + " does not exist or cannot be read.");
    }
    UserGroupInformation.setConfiguration(configuration(settings));
    try {
      UserGroupInformation.loginUserFromKeytab(principal, keytab.toString());
    } catch (IOException e) {
      throw new UsageException(
          "Kerberos refused "
              + principal
              + ": "
              + e.getMessage()
              + "\nCheck the name with 'klist -k "
              + keytab
              + "'.",
          e);
    }
  }
}
