package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Unchecked;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.NoSuchElementException;

/** Reads what a {@link RecordWriter} wrote. The caller closes the stream. */
public final class RecordReader<T> implements Iterator<T> {
  private final Codec codec;
  private final InputStream in;
  private final Decoder decoder;
  private final FrameReader frames = new FrameReader();
  private Page page = new Page(new byte[0], 0);
  private int position;
  private boolean ended;

  public RecordReader(Codec codec, InputStream in) {
    this.codec = codec;
    this.in = in;
    this.decoder = new Decoder(codec);
  }

  /** Reads to the end, and throws if anything is damaged or missing. */
  public static void verify(InputStream in) throws IOException {
    FrameReader frames = new FrameReader();
    Page frame;
    do {
      frame = nextFrame(frames, in);
    } while (frame.length() > 0);
  }

  private static Page nextFrame(FrameReader frames, InputStream in) throws IOException {
    Page frame = frames.read(in);
    if (frame == null) {
      throw new CorruptDataException("it ends before its last frame");
    }
    return frame;
  }

  @Override
  public boolean hasNext() {
    return position < page.length() || (!ended && nextPage());
  }

  private boolean nextPage() {
    Page frame;
    try {
      frame = nextFrame(frames, in);
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
    ended = frame.length() == 0;
    page = ended ? frame : codec.open(frame);
    position = 0;
    return !ended;
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Object record = decoder.read(page.bytes(), position, page.length());
    position = decoder.position();
    return cast(record);
  }
}
