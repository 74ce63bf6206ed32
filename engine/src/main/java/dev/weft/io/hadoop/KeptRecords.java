package dev.weft.io.hadoop;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.io.ReadAhead;
import dev.weft.io.Source;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The pairs of a Hadoop reader, in a form that can be cached, collected or put in a list. */
final class KeptRecords<K, V> extends ReadAhead<Tuple2<K, V>> {
  // The first records are held back, so many or so large, to see which the reader overwrites.
  private static final int SAMPLED_RECORDS = 32;
  private static final long SAMPLED_BYTES = 4 << 20;

  private final Source.Reader<Tuple2<K, V>> records;
  private final @Nullable Reuse keys;
  private final @Nullable Reuse values;
  private final Queue<Tuple2<K, V>> held = new ArrayDeque<>();
  private final List<Tuple2<K, V>> samples = new ArrayList<>();
  private int handedOn;
  private boolean sampled;
  private @Nullable Exception failure;

  /** Null stands for keys or values that are known to be new each time. */
  KeptRecords(Source.Reader<Tuple2<K, V>> records, @Nullable Reuse keys, @Nullable Reuse values) {
    this.records = records;
    this.keys = keys;
    this.values = values;
  }

  @Override
  protected boolean fetch() throws Exception {
    if (!held.isEmpty()) {
      return found(held.remove());
    }
    if (failure != null) {
      throw failure;
    }
    if (!records.hasNext()) {
      return false;
    }
    Tuple2<K, V> pair = records.next();
    if (!sampled && !(isObvious(keys, pair._1) && isObvious(values, pair._2))) {
      sample(pair);
      return found(held.remove());
    }
    return found(Tuples.pair(cast(keep(keys, pair._1)), cast(keep(values, pair._2))));
  }

  private static boolean isObvious(@Nullable Reuse reuse, @Nullable Object value) {
    return reuse == null || Reuse.isObvious(value);
  }

  private static @Nullable Object keep(@Nullable Reuse reuse, @Nullable Object value) {
    return reuse == null ? value : reuse.keep(value);
  }

  /** Adds at least one record to those that are held. */
  private void sample(Tuple2<K, V> first) {
    long bytes = 0;
    for (Tuple2<K, V> pair = first; pair != null; ) {
      samples.add(pair);
      bytes += keys == null ? 0 : keys.sample(pair._1);
      bytes += values == null ? 0 : values.sample(pair._2);
      // Such a record must be handed on before the next is asked for.
      boolean live = (keys != null && keys.isLive()) || (values != null && values.isLive());
      if (live && samples.size() == 1) {
        held.add(
            Tuples.pair(
                keys == null ? pair._1 : cast(keys.takeSpare()),
                values == null ? pair._2 : cast(values.takeSpare())));
        handedOn = 1;
        return;
      }
      boolean few =
          samples.size() < 3 || (samples.size() < SAMPLED_RECORDS && bytes < SAMPLED_BYTES);
      try {
        pair = few && !live && records.hasNext() ? records.next() : null;
      } catch (Exception e) {
        // A job that stops before this record must not see it.
        failure = e;
        pair = null;
      }
    }
    List<@Nullable Object> keptKeys = keys == null ? null : keys.decide();
    List<@Nullable Object> keptValues = values == null ? null : values.decide();
    for (int i = handedOn; i < samples.size(); i++) {
      held.add(
          Tuples.pair(
              keptKeys == null ? samples.get(i)._1 : cast(keptKeys.get(i)),
              keptValues == null ? samples.get(i)._2 : cast(keptValues.get(i))));
    }
    samples.clear();
    sampled = true;
  }

  @Override
  public long bytesRead() {
    return records.bytesRead();
  }

  @Override
  protected void release() throws IOException {
    records.close();
  }
}
