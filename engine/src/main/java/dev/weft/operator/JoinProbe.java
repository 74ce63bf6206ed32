package dev.weft.operator;

import dev.weft.codec.Decoder;
import dev.weft.codec.PairCursor;
import dev.weft.core.Immutables;
import dev.weft.core.Tuple2;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Streams one side of a join past the index of the other. */
final class JoinProbe extends Lookahead<Tuple2<Object, Object>> {
  /** A value this short is decoded for each row. Any other object is one for all its rows. */
  private static final int SHARED_VALUE_BYTES = 64;

  private final RecordIndex index;
  private final boolean builtLeft;
  private final JoinKind kind;
  private final OuterSide outer;
  private final boolean keepsBuilt;
  private final boolean keepsStreamed;
  private final Decoder decoder;
  private final KeyBatch probes;
  private final int[] firsts = new int[KeyBatch.CAPACITY];
  private final PairInput.@Nullable Live live;
  private final PairCursor encoded;
  private final SharedObjects.Row row;

  /** The first records of the keys that were met. */
  private final BitSet matched = new BitSet();

  private @Nullable Object @Nullable [] shared;
  private @Nullable Object key;
  private @Nullable Object streamedValue;
  private int position;
  private int record = -1;
  private int firstRecord;
  private boolean streaming = true;
  private int unmatchedSlot;

  JoinProbe(
      RecordIndex index,
      PairInput streamed,
      boolean builtLeft,
      JoinKind kind,
      OuterSide outer,
      OperatorContext context,
      SharedObjects.Row row) {
    this.index = index;
    this.builtLeft = builtLeft;
    this.kind = kind;
    this.outer = outer;
    keepsBuilt = builtLeft ? kind.keepsLeft : kind.keepsRight;
    keepsStreamed = builtLeft ? kind.keepsRight : kind.keepsLeft;
    decoder = context.decoder;
    this.row = row;
    probes = new KeyBatch(context);
    live = streamed instanceof PairInput.Live input ? input : null;
    encoded = live == null ? new PairCursor(context.pagesOf(streamed)) : new PairCursor();
    unmatchedSlot = keepsBuilt ? index.keys.first() : -1;
  }

  @Override
  protected boolean advance() {
    if (record < 0) {
      streaming = streaming && nextStreamed();
      if (!streaming && !nextUnmatched()) {
        return false;
      }
    }
    Object builtValue = JoinKind.MISSING;
    if (record >= 0) {
      builtValue = builtValue();
      if (record != firstRecord) {
        // The streamed value's first row may show a holder that its producer reuses.
        row.right = streamedValue;
      } else if (row.right != null) {
        row.right = null;
      }
      record = index.next(record);
    }
    return emit(
        builtLeft
            ? kind.row(key, builtValue, streamedValue, outer)
            : kind.row(key, streamedValue, builtValue, outer));
  }

  /** Moves to the next streamed record that gives a row. The others are never decoded. */
  private boolean nextStreamed() {
    while (++position < probes.size || nextBatch()) {
      record = firsts[position];
      firstRecord = record;
      if (record >= 0 || keepsStreamed) {
        key = builtLeft && record >= 0 ? leftKey() : probes.keyObject(position);
        streamedValue = probes.value(position);
        if (keepsBuilt && record >= 0) {
          matched.set(record);
        }
        return true;
      }
    }
    return false;
  }

  private @Nullable Object leftKey() {
    Key probe = probes.keys[position];
    return probe.hasVariants()
        ? index.keys.decodeKey(index.keys.find(probe), decoder)
        : probes.keyObject(position);
  }

  private boolean nextBatch() {
    boolean more =
        live != null ? probes.fillShared(live, index.keys) : probes.fill(encoded, index.keys);
    index.findAll(probes, firsts);
    position = 0;
    return more;
  }

  private boolean nextUnmatched() {
    while (unmatchedSlot >= 0) {
      int slot = unmatchedSlot;
      unmatchedSlot = index.keys.next(slot);
      if (!matched.get(index.first(slot))) {
        key = index.keys.decodeKey(slot, decoder);
        streamedValue = JoinKind.MISSING;
        record = index.first(slot);
        return true;
      }
    }
    return false;
  }

  private @Nullable Object builtValue() {
    Object value = shared == null ? null : shared[record];
    if (value == null) {
      value = index.value(record, decoder);
      if (index.valueLength(record) <= SHARED_VALUE_BYTES && Immutables.isValue(value)) {
        return value;
      }
      if (shared == null) {
        shared = new Object[index.count()];
      }
      shared[record] = value;
    }
    row.left = value;
    return value;
  }
}
