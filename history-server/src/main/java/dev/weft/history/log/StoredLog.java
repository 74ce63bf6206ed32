package dev.weft.history.log;

import dev.weft.event.LogCodec;
import dev.weft.event.LogDirectory;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The files of one attempt's log, as they were at one moment. {@link LogDirectory} shows the
 * layout.
 *
 * @param root the single file, or the rolling log's directory
 * @param parts those to read, in order; none while a rolling log is being created
 */
record StoredLog(FileSystem fs, Path root, boolean inProgress, long modified, List<Part> parts) {
  private static final String COMPACT = ".compact";
  private static final Pattern PART = Pattern.compile(LogDirectory.EVENTS + "([0-9]{1,18})_.*");

  /** One file of events. */
  record Part(long number, Path path, long length) {
    String name() {
      return path.getName();
    }

    LogCodec codec() throws IOException {
      String plain = without(without(name(), LogDirectory.IN_PROGRESS), COMPACT);
      if (plain.endsWith(".lzf")) {
        throw new IOException("it is compressed with lzf; Weft reads zstd, lz4 and snappy");
      }
      return LogCodec.ofFile(plain);
    }

    InputStream decompress(InputStream raw) throws IOException {
      return codec().decompress(new BufferedInputStream(raw, 1 << 16));
    }
  }

  /** Whether a directory entry is meant to be a log. */
  static boolean isLog(FileStatus entry) {
    String name = entry.getPath().getName();
    return entry.isDirectory()
        ? name.startsWith(LogDirectory.ROLLING)
        : !name.startsWith(".") && !name.startsWith("_") && !name.endsWith("._COPYING_");
  }

  /** The name that a log keeps when it is finished. */
  static String stableName(Path root) {
    return without(root.getName(), LogDirectory.IN_PROGRESS);
  }

  /** The application and attempt, as far as the name tells them. */
  static String label(Path root) {
    String name = stableName(root);
    return name.startsWith(LogDirectory.ROLLING)
        ? name.substring(LogDirectory.ROLLING.length())
        : without(name, LogCodec.ofFile(name).suffix());
  }

  static StoredLog of(FileSystem fs, FileStatus entry) throws IOException {
    Path root = entry.getPath();
    if (!entry.isDirectory()) {
      return new StoredLog(
          fs,
          root,
          root.getName().endsWith(LogDirectory.IN_PROGRESS),
          entry.getModificationTime(),
          List.of(new Part(1, root, entry.getLen())));
    }
    boolean finished = false;
    long modified = 0;
    long lastCompact = -1;
    TreeMap<Long, Part> parts = new TreeMap<>();
    for (FileStatus file : fs.listStatus(root)) {
      String name = file.getPath().getName();
      Matcher numbered = PART.matcher(name);
      if (numbered.matches() && !name.endsWith(LogDirectory.IN_PROGRESS)) {
        Part part = new Part(Long.parseLong(numbered.group(1)), file.getPath(), file.getLen());
        // Spark's history server may have replaced the files up to some number with a digest.
        if (name.endsWith(COMPACT)) {
          lastCompact = Math.max(lastCompact, part.number());
          parts.put(part.number(), part);
        }
        parts.putIfAbsent(part.number(), part);
        modified = Math.max(modified, file.getModificationTime());
      } else if (name.startsWith(LogDirectory.STATUS)) {
        finished = !name.endsWith(LogDirectory.IN_PROGRESS);
      }
    }
    return new StoredLog(
        fs,
        root,
        !finished,
        modified > 0 ? modified : entry.getModificationTime(),
        List.copyOf(parts.tailMap(lastCompact).values()));
  }

  private static String without(String name, String suffix) {
    return name.endsWith(suffix) ? name.substring(0, name.length() - suffix.length()) : name;
  }
}
