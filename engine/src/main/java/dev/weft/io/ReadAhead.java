package dev.weft.io;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Unchecked;
import java.io.IOException;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** A reader that fetches each record when it is asked for, and closes itself after the last. */
abstract class ReadAhead<T> implements Source.Reader<T> {
  private @Nullable T fetched;
  private boolean ready;
  private boolean closed;

  /** Returns {@link #found} of the next record, or false at the end. */
  abstract boolean fetch() throws Exception;

  /** Called once. */
  abstract void release() throws IOException;

  final boolean found(T record) {
    fetched = record;
    return true;
  }

  @Override
  public final boolean hasNext() {
    if (!ready && !closed) {
      try {
        ready = fetch();
        if (!ready) {
          close();
        }
      } catch (Exception e) {
        throw Unchecked.rethrow(e);
      }
    }
    return ready;
  }

  @Override
  public final T next() {
    if (!hasNext()) {
      throw new NoSuchElementException("End of stream");
    }
    ready = false;
    return cast(fetched);
  }

  @Override
  public final void close() throws IOException {
    if (!closed) {
      closed = true;
      release();
    }
  }
}
