package dev.weft.core;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** A file that {@code binaryFiles} found. It holds no contents, and opens on any executor. */
public abstract class PortableDataStream implements Serializable {
  private static final long serialVersionUID = 1L;

  @Internal
  protected PortableDataStream() {}

  /** Opens the file from its start. The caller closes the stream. */
  public abstract DataInputStream open();

  /** The file's full name, with its scheme. */
  public abstract String getPath();

  /** The Hadoop configuration that the file is opened with. */
  public abstract Configuration getConfiguration();

  /** Reads the whole file. */
  public byte[] toArray() {
    try (DataInputStream in = open()) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
  }
}
