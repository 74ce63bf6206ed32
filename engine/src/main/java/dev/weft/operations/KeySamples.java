package dev.weft.operations;

import dev.weft.core.Tuple2;
import dev.weft.driver.Closures;
import dev.weft.memory.HeapMeter;
import dev.weft.operator.Iterators;
import dev.weft.operator.Ordering;
import dev.weft.operator.ReuseWatch;
import dev.weft.rdd.TaskScope;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;

/** Finds ranges of keys of about equal size, by sampling. */
public final class KeySamples {
  private static final int SAMPLES_PER_RANGE = 300;
  private static final int MAX_SAMPLES = 3_000_000;

  /** Long keys make the sample smaller, down to Spark's. */
  private static final long MAX_SAMPLE_BYTES = 128 << 20;

  private static final int LEAST_PER_RANGE = 60;

  /** A sampled key, and how many records it stands for. */
  private record Sample<K>(K key, double weight) implements Serializable {}

  private KeySamples() {}

  /** Runs a job, unless one range is enough. */
  public static <K, V> KeyRanges<K> ranges(
      BoundNode<Tuple2<K, V>> pairs, int partitions, Ordering<K> order) {
    Ordering<K> rising = Closures.checked(new Ordering<>(order.comparator(), true));
    if (partitions < 0) {
      throw new IllegalArgumentException(
          "requirement failed: Number of partitions cannot be negative but found "
              + partitions
              + ".");
    }
    List<Sample<K>> samples = new ArrayList<>();
    if (partitions > 1 && pairs.partitionCount() > 0) {
      int each =
          (int)
              Math.ceil(
                  Math.min(MAX_SAMPLES, (double) SAMPLES_PER_RANGE * partitions)
                      / pairs.partitionCount());
      int least = (int) Math.ceil((double) each * LEAST_PER_RANGE / SAMPLES_PER_RANGE);
      long bytes =
          Math.min(MAX_SAMPLE_BYTES, Runtime.getRuntime().maxMemory() / 16)
              / pairs.partitionCount();
      Actions.run(
              pairs,
              Actions.allPartitions(pairs),
              (records, partition, scope) ->
                  reservoir(records, each, least, bytes, partition, scope))
          .takeAll()
          .forEachRemaining(samples::add);
    }
    samples.sort((a, b) -> rising.compare(a.key(), b.key()));
    return new KeyRanges<>(
        rising, order.ascending(), cuts(samples, Math.min(partitions, samples.size()), rising));
  }

  /** Samples {@code most} keys, or down to {@code least} if they take more than the bytes. */
  private static <K, V> Iterator<Sample<K>> reservoir(
      Iterator<Tuple2<K, V>> records, int most, int least, long bytes, int seed, TaskScope scope) {
    SplittableRandom random = new SplittableRandom(seed);
    HeapMeter meter = new HeapMeter();
    List<K> keys = new ArrayList<>();
    ReuseWatch watch = new ReuseWatch(scope, ReuseWatch.Use.FOLDED, ReuseWatch.Keeper.of(keys));
    int size = most;
    long seen = 0;
    while (records.hasNext()) {
      K key = records.next()._1;
      seen++;
      double slot = random.nextDouble() * seen;
      if (keys.size() < size) {
        keys.add(watch.keep(key));
        size = meter.add(key) > bytes && keys.size() >= least ? keys.size() : size;
      } else if (slot < size) {
        keys.set((int) slot, watch.keep(key));
      }
    }
    watch.finish();
    double weight = (double) seen / keys.size();
    return Iterators.map(keys.iterator(), key -> new Sample<>(key, weight));
  }

  /** Cuts wherever the running weight passes another equal share, but never twice at one key. */
  private static <K> List<K> cuts(List<Sample<K>> sorted, int ranges, Comparator<K> order) {
    double share = sorted.stream().mapToDouble(Sample::weight).sum() / ranges;
    List<K> bounds = new ArrayList<>();
    double weight = 0;
    double nextCut = share;
    for (Sample<K> sample : sorted) {
      weight += sample.weight();
      boolean isNew =
          bounds.isEmpty() || order.compare(sample.key(), bounds.get(bounds.size() - 1)) > 0;
      if (bounds.size() < ranges - 1 && weight >= nextCut && isNew) {
        bounds.add(sample.key());
        nextCut += share;
      }
    }
    return bounds;
  }
}
