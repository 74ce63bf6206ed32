package dev.weft.codec;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Checks and unpacks what a {@link FrameWriter} packed. For one thread. */
public final class FrameReader {
  private final byte[] header = new byte[FrameWriter.HEADER];
  private byte[] scratch = new byte[0];

  /** Returns the next frame's page, or null if the stream ends before the frame starts. */
  public @Nullable Page read(InputStream in) throws IOException {
    int got = in.readNBytes(header, 0, header.length);
    if (got == 0) {
      return null;
    }
    // Nothing is allocated on the word of a header that fails its own check.
    if (got < header.length || Bytes.getInt(header, 12) != FrameWriter.checksum(header, 0, 12)) {
      throw new CorruptDataException("a frame's header fails its checksum");
    }
    int stored = Bytes.getInt(header, 0);
    int length = Bytes.getInt(header, 4);
    if (stored < length && scratch.length < stored) {
      scratch = new byte[length];
    }
    byte[] raw = new byte[length];
    byte[] payload = stored < length ? scratch : raw;
    if (in.readNBytes(payload, 0, stored) < stored) {
      throw new CorruptDataException("a frame is cut short");
    }
    if (Bytes.getInt(header, 8) != FrameWriter.checksum(payload, 0, stored)) {
      throw new CorruptDataException("a frame fails its checksum");
    }
    if (stored < length) {
      Lz4.decompress(payload, stored, raw);
    }
    return new Page(raw, length);
  }
}
