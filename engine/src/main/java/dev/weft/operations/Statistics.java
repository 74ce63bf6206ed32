package dev.weft.operations;

import dev.weft.core.SparkUnsupportedOperationException;
import dev.weft.core.StatCounter;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;

/** Summaries and histograms of numbers. */
public final class Statistics {
  private Statistics() {}

  public static StatCounter of(Iterator<Double> numbers) {
    StatCounter counter = new StatCounter();
    numbers.forEachRemaining(number -> counter.merge(number));
    return counter;
  }

  static StatCounter merged(Iterator<StatCounter> parts) {
    StatCounter all = new StatCounter();
    parts.forEachRemaining(all::merge);
    return all;
  }

  public static StatCounter of(BoundNode<Double> rdd) {
    return merged(Actions.summarize(rdd, (Iterator<Double> numbers) -> of(numbers)));
  }

  /** Equal buckets from the least number to the greatest. */
  public static Tuple2<double[], long[]> histogram(BoundNode<Double> rdd, int buckets) {
    StatCounter stats = of(rdd);
    double span = stats.max() - stats.min();
    if (!Double.isFinite(stats.min()) || !Double.isFinite(stats.max())) {
      throw new SparkUnsupportedOperationException(
          "Histogram on either an empty RDD or RDD containing +/-infinity or NaN");
    }
    int count = span == 0 ? 1 : buckets;
    double[] bounds =
        IntStream.rangeClosed(0, count)
            .mapToDouble(i -> i == count ? stats.max() : stats.min() + i * span / count)
            .toArray();
    return Tuples.pair(bounds, histogram(rdd, bounds, true));
  }

  /** Each bucket holds its lower bound, and the last its upper bound too. */
  public static long[] histogram(BoundNode<Double> rdd, double[] bounds, boolean even) {
    if (bounds.length < 2) {
      throw new IllegalArgumentException("buckets array must have at least two elements");
    }
    return Actions.aggregate(
        rdd,
        new long[bounds.length - 1],
        (counts, number) -> {
          int bucket = even ? evenBucketOf(number, bounds) : bucketOf(number, bounds);
          if (bucket >= 0) {
            counts[Math.min(bucket, counts.length - 1)]++;
          }
          return counts;
        },
        (counts, others) -> {
          Arrays.setAll(counts, i -> counts[i] + others[i]);
          return counts;
        });
  }

  /** Returns -1 for a number outside the bounds. */
  private static int evenBucketOf(double number, double[] bounds) {
    int buckets = bounds.length - 1;
    return Double.isNaN(number) || number < bounds[0] || number > bounds[buckets]
        ? -1
        : (int) ((number - bounds[0]) / (bounds[buckets] - bounds[0]) * buckets);
  }

  /**
   * Goes by the order of {@link Double#compare}, in which NaN is the greatest and -0.0 below 0.0.
   */
  private static int bucketOf(double number, double[] bounds) {
    int found = Arrays.binarySearch(bounds, number);
    return found >= 0 ? found : ~found == bounds.length ? -1 : ~found - 1;
  }
}
