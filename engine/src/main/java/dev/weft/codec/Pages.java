package dev.weft.codec;

import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A sequence of pages, read once. */
@FunctionalInterface
public interface Pages {
  /** Returns null at the end, and after it. May block on I/O. */
  @Nullable Page next();

  /** Gives these pages, taking each out as it goes, and then the rest. */
  static Pages concat(Queue<Page> first, Pages rest) {
    return () -> first.isEmpty() ? rest.next() : first.remove();
  }
}
