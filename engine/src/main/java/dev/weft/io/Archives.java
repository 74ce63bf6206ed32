package dev.weft.io;

import dev.weft.conf.UsageException;
import dev.weft.core.Unchecked;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import org.apache.hadoop.fs.FileUtil;

/** Zip, jar and tar files, unpacked as YARN does it. */
public final class Archives {
  private Archives() {}

  public static void unpack(Path archive, Path directory) {
    String name = archive.toString().toLowerCase(Locale.ROOT);
    try (InputStream in = Files.newInputStream(archive)) {
      if (name.endsWith(".zip") || name.endsWith(".jar")) {
        FileUtil.unZip(archive.toFile(), directory.toFile());
      } else {
        FileUtil.unTar(in, directory.toFile(), name.endsWith("gz"));
      }
    } catch (IOException | ExecutionException e) {
      throw new UsageException(archive + " cannot be unpacked: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Unchecked.rethrow(e);
    }
  }
}
