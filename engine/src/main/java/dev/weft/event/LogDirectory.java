package dev.weft.event;

import dev.weft.conf.Setting;
import dev.weft.conf.Settings;
import dev.weft.core.UsageException;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The directory that holds event logs, in Spark's layout.
 *
 * <pre>
 * APP[_ATTEMPT][.CODEC][.inprogress]      a log in one file
 * eventlog_v2_APP[_ATTEMPT]/              a rolling log
 *   appstatus_APP[_ATTEMPT][.inprogress]  empty
 *   events_N_APP[_ATTEMPT][.CODEC]        N counts from 1
 * </pre>
 */
public record LogDirectory(FileSystem fs, Path path) implements Closeable {
  public static final String ROLLING = "eventlog_v2_";
  public static final String STATUS = "appstatus_";
  public static final String EVENTS = "events_";
  public static final String IN_PROGRESS = ".inprogress";

  /** Reaches the directory that a setting names, which need not exist. */
  public static LogDirectory of(Settings settings, Setting<String> setting, Configuration hadoop) {
    String text = settings.get(setting).strip();
    if (text.isEmpty()) {
      throw new UsageException(
          setting.key() + " is empty. Name a directory, such as hdfs:///spark-logs.");
    }
    try {
      Path path =
          text.matches("[a-zA-Z][a-zA-Z0-9+.-]*:/.*")
              ? new Path(text)
              : new Path(new File(text).toURI());
      // A shared instance could be closed, by the program or by Hadoop's own shutdown hook, before
      // the last event is written.
      Configuration own = new Configuration(hadoop);
      own.setBoolean("fs." + path.toUri().getScheme() + ".impl.disable.cache", true);
      FileSystem fs = path.getFileSystem(own);
      // The local one's checksum layer holds back what is flushed.
      return new LogDirectory(
          fs instanceof LocalFileSystem local ? local.getRaw() : fs, fs.makeQualified(path));
    } catch (IOException | IllegalArgumentException e) {
      throw new UsageException(
          setting.key()
              + " is '"
              + text
              + "', which cannot be reached: "
              + e.getMessage()
              + "\nCorrect it, or check that HADOOP_CONF_DIR is this cluster's.",
          e);
    }
  }

  @Override
  public void close() throws IOException {
    fs.close();
  }
}
