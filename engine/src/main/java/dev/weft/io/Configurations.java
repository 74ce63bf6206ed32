package dev.weft.io;

import dev.weft.conf.IoSettings;
import dev.weft.conf.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;

/** Converts between settings, snapshots and Hadoop's configurations. */
final class Configurations {
  private static final String BUFFER_SIZE = "io.file.buffer.size";

  private Configurations() {}

  static Configuration create(Settings settings, ClassLoader loader) {
    Configuration conf = new Configuration();
    conf.setClassLoader(loader);
    setUnlessChosen(conf, BUFFER_SIZE, "65536");
    settings.withPrefix(IoSettings.HADOOP_PREFIX).forEach(conf::set);
    return conf;
  }

  static HadoopSnapshot snapshot(Configuration conf, ClassLoader loader) {
    List<String> entries = new ArrayList<>();
    for (Map.Entry<String, String> entry : conf) {
      if (isChosen(conf, entry.getKey())) {
        entries.add(entry.getKey());
        entries.add(entry.getValue());
      }
    }
    return new HadoopSnapshot(entries.toArray(new String[0]), loader);
  }

  static JobConf restore(HadoopSnapshot snapshot) {
    return restore(snapshot, snapshot.loader());
  }

  /** Returns a private copy, which the caller may change. */
  static JobConf restore(HadoopSnapshot snapshot, ClassLoader loader) {
    JobConf conf = new JobConf(Parsed.DEFAULTS);
    conf.setClassLoader(loader);
    snapshot.forEach(conf::set);
    return conf;
  }

  /** Changes one of Hadoop's defaults, but not a value that a user or a site has set. */
  static void setUnlessChosen(Configuration conf, String key, String value) {
    if (conf.getRaw(key) == null || !isChosen(conf, key)) {
      conf.set(key, value);
    }
  }

  private static boolean isChosen(Configuration conf, String key) {
    String[] sources = conf.getPropertySources(key);
    return sources == null || !sources[sources.length - 1].endsWith("-default.xml");
  }

  /** Holds Hadoop's XML files, so that a process parses them once and not for every task. */
  private static final class Parsed {
    static final JobConf DEFAULTS = new JobConf();

    static {
      DEFAULTS.setClassLoader(Configurations.class.getClassLoader());
      setUnlessChosen(DEFAULTS, BUFFER_SIZE, "65536");
    }
  }
}
