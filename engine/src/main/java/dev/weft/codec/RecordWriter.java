package dev.weft.codec;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Writes any number of records as frames that another process can read. An empty frame ends them,
 * so that a file cut between two frames does not pass for a whole one.
 */
public final class RecordWriter {
  private static final int PAGE_BYTES = 64 << 10;

  private final Encoder encoder;
  private final FrameWriter frames = new FrameWriter();
  private final Bytes page = new Bytes(128);
  private final FrameSink sink;
  private long rawBytes;

  /** Takes whole frames, and may keep them. */
  @FunctionalInterface
  public interface FrameSink {
    void accept(byte[] frame) throws IOException;
  }

  public RecordWriter(Codec codec, FrameSink sink) {
    this.encoder = new Encoder(codec);
    this.sink = sink;
  }

  public void write(@Nullable Object record) throws IOException {
    encoder.write(record, page);
    if (page.length >= PAGE_BYTES) {
      flush();
    }
  }

  /** The size of the records so far, before compression. */
  public long rawBytes() {
    return rawBytes + page.length;
  }

  public void finish() throws IOException {
    if (page.length > 0) {
      flush();
    }
    sink.accept(frames.pack(page.array, 0));
  }

  private void flush() throws IOException {
    rawBytes += page.length;
    encoder.appendClassNames(page);
    sink.accept(frames.pack(page.array, page.length));
    page.length = 0;
  }
}
