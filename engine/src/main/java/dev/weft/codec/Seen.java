package dev.weft.codec;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Numbers the mutable objects within one value, so that sharing and cycles survive. */
final class Seen {
  private static final int SCANNED = 16;

  private final @Nullable Object[] first = new Object[SCANNED];
  private @Nullable IdentityHashMap<Object, Integer> rest;
  private int count;

  /** Returns the object's number if it was met before; otherwise gives it the next, and -1. */
  int visit(Object value) {
    for (int i = Math.min(count, SCANNED) - 1; i >= 0; i--) {
      if (first[i] == value) {
        return i;
      }
    }
    if (count < SCANNED) {
      first[count++] = value;
      return -1;
    }
    if (rest == null) {
      rest = new IdentityHashMap<>();
    }
    Integer earlier = rest.putIfAbsent(value, count);
    if (earlier != null) {
      return earlier;
    }
    count++;
    return -1;
  }

  void clear() {
    if (count > SCANNED) {
      rest = null;
    }
    count = 0;
  }
}
