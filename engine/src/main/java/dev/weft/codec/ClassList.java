package dev.weft.codec;

import dev.weft.core.Tuples;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;

/** The ids that an encoder has written, each with its class's name. {@link Codec#open} reads it. */
final class ClassList {
  private final Set<Long> listed = new HashSet<>();
  private final Bytes entries = new Bytes(0);
  private long last;
  private long beforeLast;

  void add(long id, Class<?> type) {
    if (id == last || id == beforeLast) {
      return;
    }
    beforeLast = last;
    last = id;
    if (listed.add(id)) {
      byte[] name = Tuples.storedName(type).getBytes(StandardCharsets.UTF_8);
      entries.putLong(id);
      entries.putInt(name.length);
      entries.put(name, 0, name.length);
    }
  }

  void appendTo(Bytes out) {
    out.put(entries.array, 0, entries.length);
    out.putInt(entries.length);
  }
}
