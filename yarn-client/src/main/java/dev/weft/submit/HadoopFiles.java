package dev.weft.submit;

import dev.weft.conf.Settings;
import dev.weft.conf.UsageException;
import dev.weft.yarn.Hadoop;
import dev.weft.yarn.client.Attachment;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;

/** What {@link LocalCopies} needs Hadoop for, kept apart so that most local runs never load it. */
final class HadoopFiles {
  private HadoopFiles() {}

  static List<Attachment> glob(Attachment pattern, Settings settings) {
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(pattern.location());
    try {
      FileSystem files = path.getFileSystem(Hadoop.configuration(settings));
      if (files.exists(path)) {
        return List.of(pattern);
      }
      FileStatus[] found = files.globStatus(path);
      if (found == null || found.length == 0) {
        throw new UsageException("no file matches " + pattern.location() + ".");
      }
      return Stream.of(found).map(each -> pattern.matching(each.getPath().toString())).toList();
    } catch (IOException e) {
      throw new UsageException(pattern.location() + " cannot be listed: " + e.getMessage(), e);
    }
  }

  static void download(Attachment attachment, Path target, Settings settings) throws IOException {
    org.apache.hadoop.fs.Path source = new org.apache.hadoop.fs.Path(attachment.location());
    try {
      source
          .getFileSystem(Hadoop.configuration(settings))
          .copyToLocalFile(false, source, new org.apache.hadoop.fs.Path(target.toUri()), true);
    } catch (FileNotFoundException e) {
      throw new UsageException(attachment.location() + " does not exist.", e);
    }
  }
}
