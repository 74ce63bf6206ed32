package dev.weft.yarn;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One application's directory of staged files. */
public final class StagingDirectory {
  private static final Logger LOG = LoggerFactory.getLogger(StagingDirectory.class);
  private static final String FIRST_FAILURE = "first-failure";

  private final Path path;
  private final Configuration hadoop;

  public StagingDirectory(Path path, Configuration hadoop) {
    this.path = path;
    this.hadoop = new Configuration(hadoop);
    // This is used from shutdown hooks, while Hadoop's own hook closes the shared file systems.
    this.hadoop.setBoolean("fs.automatic.close", false);
  }

  /** A failure is only logged: a later submit sweeps up what is left. */
  public void delete() {
    try (FileSystem files = open()) {
      files.delete(path, true);
    } catch (IOException e) {
      LOG.warn("Could not delete the staging directory {}: {}", path, e.toString());
    }
  }

  /** Leaves word for the attempts to come, which often fail only over the remains of the first. */
  void saveFirstFailure(String diagnostics) throws IOException {
    try (FileSystem files = open();
        OutputStream out = files.create(new Path(path, FIRST_FAILURE))) {
      out.write(diagnostics.getBytes(StandardCharsets.UTF_8));
    }
  }

  Optional<String> firstFailure() {
    try (FileSystem files = open();
        InputStream in = files.open(new Path(path, FIRST_FAILURE))) {
      return Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException firstAttemptLeftNoWord) {
      return Optional.empty();
    }
  }

  private FileSystem open() throws IOException {
    return FileSystem.newInstance(path.toUri(), hadoop);
  }
}
