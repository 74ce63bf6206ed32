package dev.weft.operator;

import dev.weft.core.Unchecked;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** An iterator over batches laid end to end, each made when the one before runs out. */
public abstract class Batches<T> implements Iterator<T> {
  private Iterator<T> batch = Collections.emptyIterator();
  private boolean ended;

  /** A batch may be the user's, whose {@code hasNext} moves on with each call. */
  private boolean ready;

  /** Returns null when there are no more. */
  protected abstract @Nullable Iterator<T> nextBatch() throws Exception;

  @Override
  public final boolean hasNext() {
    ready = ready || batch.hasNext() || refill();
    return ready;
  }

  private boolean refill() {
    try {
      while (!ended) {
        // Let go of the old batch before the new one is built.
        batch = Collections.emptyIterator();
        Iterator<T> next = nextBatch();
        ended = next == null;
        if (next != null && next.hasNext()) {
          batch = next;
          return true;
        }
      }
      return false;
    } catch (Exception e) {
      throw Unchecked.rethrow(e);
    }
  }

  @Override
  public final T next() {
    if (!hasNext()) {
      throw new NoSuchElementException("next on empty iterator");
    }
    ready = false;
    return batch.next();
  }
}
