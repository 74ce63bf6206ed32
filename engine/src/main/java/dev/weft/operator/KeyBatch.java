package dev.weft.operator;

import dev.weft.codec.PairCursor;
import dev.weft.core.Tuple2;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The next few records, with their keys hashed. A lookup in a large table waits on memory; with the
 * keys of a batch in hand, {@link KeyTable#prefetch} makes those waits overlap.
 */
final class KeyBatch {
  static final int CAPACITY = 64;

  /** A smaller table is in the cache anyway, and its values may be too large to hold many of. */
  private static final int MIN_TABLE_KEYS = 2048;

  final Key[] keys = new Key[CAPACITY];
  int size;

  private final Tuple2<?, ?>[] pairs = new Tuple2<?, ?>[CAPACITY];
  private final @Nullable Object[] values = new Object[CAPACITY];

  /** For encoded records, where each value ends. It starts where its key does. */
  private final int[] valueEnds = new int[CAPACITY];

  private final Bench bench;
  private boolean encoded;

  KeyBatch(Bench bench) {
    this.bench = bench;
  }

  private Key key(int index) {
    if (keys[index] == null) {
      keys[index] = new Key(bench);
    }
    return keys[index];
  }

  /** Takes the next live pairs, as they are now, and returns whether there were any. */
  boolean fill(Iterator<? extends Tuple2<?, ?>> input, KeyTable table) {
    int limit = table.size() < MIN_TABLE_KEYS ? 1 : CAPACITY;
    int count = 0;
    for (; count < limit && input.hasNext(); count++) {
      Tuple2<?, ?> pair = input.next();
      key(count).set(pair._1);
      values[count] = bench.snapshots.of(pair._2);
    }
    return filled(count, false, table);
  }

  /** Takes the next live pairs themselves, several at once only if they are settled. */
  boolean fillShared(PairInput.Live input, KeyTable table) {
    int limit = input.settled() ? CAPACITY : 1;
    int count = 0;
    for (; count < limit && input.pairs().hasNext(); count++) {
      pairs[count] = input.pairs().next();
    }
    for (int i = 0; i < count; i++) {
      key(i).set(pairs[i]._1);
      values[i] = pairs[i]._2;
    }
    return filled(count, false, table);
  }

  /** After {@link #fillShared}, or a fill of encoded pairs. */
  @Nullable Object keyObject(int index) {
    return encoded ? keys[index].decode() : pairs[index]._1;
  }

  /** Takes the next encoded pairs, up to the end of a page, and returns whether there were any. */
  boolean fill(PairCursor record, KeyTable table) {
    int count = 0;
    while (count < CAPACITY && (count == 0 || !record.endsPage()) && record.next()) {
      key(count).set(record);
      valueEnds[count++] = record.end;
    }
    return filled(count, true, table);
  }

  private boolean filled(int count, boolean isEncoded, KeyTable table) {
    size = count;
    encoded = isEncoded;
    if (table.size() >= MIN_TABLE_KEYS) {
      table.prefetch(keys, count);
    }
    return count > 0;
  }

  int valueEnd(int index) {
    return valueEnds[index];
  }

  @Nullable Object value(int index) {
    Key key = keys[index];
    return encoded
        ? bench.decoder.read(key.bytes, key.from + key.length, valueEnds[index])
        : values[index];
  }
}
