package dev.weft.event;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.SnappyError;
import org.xerial.snappy.SnappyInputStream;

/** Reads a Snappy stream that may be torn or damaged, which the library's own does badly. */
final class SnappyChunks extends InputStream {
  private final InputStream raw;
  private @Nullable SnappyInputStream in;

  SnappyChunks(InputStream raw) {
    this.raw = raw;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      if (in == null) {
        in = new SnappyInputStream(raw);
      }
      // A read that ran on into a torn chunk would lose what it had taken from the whole one.
      return in.read(bytes, offset, Math.min(length, Math.max(1, in.available())));
    } catch (SnappyError | RuntimeException | OutOfMemoryError e) {
      // The library allocates whatever length it finds, however absurd.
      throw new IOException("damaged Snappy data", e);
    }
  }

  @Override
  public void close() throws IOException {
    raw.close();
  }
}
