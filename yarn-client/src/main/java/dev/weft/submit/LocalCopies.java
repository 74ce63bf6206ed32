package dev.weft.submit;

import dev.weft.block.Scratch;
import dev.weft.conf.Settings;
import dev.weft.io.Archives;
import dev.weft.yarn.client.Attachment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives a driver on this machine what YARN gives a container: its jars as local files, and one
 * directory with its files and unpacked archives. All of it goes when the JVM ends.
 */
final class LocalCopies {
  private final Settings settings;
  private final Map<Attachment, Path> downloads = new HashMap<>();
  private @Nullable Path root;

  LocalCopies(Settings settings) {
    this.settings = settings;
  }

  /** The attachment as a local file. */
  Path fetch(Attachment attachment) throws IOException {
    if (attachment.isLocal()) {
      return Path.of(attachment.location());
    }
    Path copy = downloads.get(attachment);
    if (copy == null) {
      copy = root().resolve(downloads.size() + "-" + attachment.fileName());
      HadoopFiles.download(attachment, copy, settings);
      downloads.put(attachment, copy);
    }
    return copy;
  }

  /** A directory that holds each of these under its name. */
  Path directoryOf(List<Attachment> files, List<Attachment> archives) throws IOException {
    Path directory = Files.createDirectory(root().resolve("files"));
    for (Attachment file : files) {
      Files.createSymbolicLink(directory.resolve(file.name()), fetch(file));
    }
    for (Attachment archive : archives) {
      Archives.unpack(fetch(archive), directory.resolve(archive.name()));
    }
    return directory;
  }

  private Path root() throws IOException {
    if (root == null) {
      Path made = Files.createTempDirectory("weft-submit-");
      Runtime.getRuntime()
          .addShutdownHook(new Thread(() -> Scratch.delete(made), "weft-local-copies"));
      root = made;
    }
    return root;
  }
}
