package dev.weft.operator;

import dev.weft.core.Tuple2;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Shrinks the map side of a reduceByKey. A key may come out more than once: a full table is emptied
 * instead of spilled, and one that is not reducing gets out of the way for a while.
 */
public final class PartialReduction<K, V> extends Batches<Tuple2<K, V>> {
  private static final int MAX_KEYS = 2_000_000;
  private static final int TRIAL_RECORDS = 1 << 16;

  /** With fewer repeats than this in a trial, there are likely more keys than the table holds. */
  private static final int MIN_REPEATS = TRIAL_RECORDS / 32;

  private final Iterator<Tuple2<K, V>> input;
  private final CombinerTable table;
  private long nextBypass = 16L * TRIAL_RECORDS;
  private boolean bypass;

  /** The seed tells this operator from others in the lineage. */
  public PartialReduction(
      Iterator<Tuple2<K, V>> input, Aggregator<V, V> aggregator, Workspace task, long seed) {
    this.input = input;
    table = new CombinerTable(aggregator, new Bench(task), seed);
  }

  @Override
  protected @Nullable Iterator<Tuple2<K, V>> nextBatch() throws Exception {
    table.release();
    if (!input.hasNext()) {
      return null;
    }
    if (bypass) {
      bypass = false;
      nextBypass *= 2;
      return Iterators.limit(input, nextBypass);
    }
    boolean room = fill(TRIAL_RECORDS);
    bypass = room && table.records() - table.size() < MIN_REPEATS;
    if (room && !bypass) {
      fill(Long.MAX_VALUE);
    }
    return table.entries();
  }

  /** Returns false if the table is full before it has taken so many records. */
  private boolean fill(long records) throws Exception {
    while (table.records() < records && table.addFrom(input)) {
      if (table.isFull(MAX_KEYS)) {
        return false;
      }
    }
    return true;
  }
}
