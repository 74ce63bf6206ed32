package dev.weft.operations;

import com.dynatrace.hash4j.distinctcount.HyperLogLog;
import dev.weft.core.Partitioner;
import dev.weft.core.Tuple2;
import dev.weft.core.WideHash;
import dev.weft.reflect.ClassLayout;
import dev.weft.reflect.Equality;
import org.jspecify.annotations.Nullable;

/** Estimates of the number of distinct values, from HyperLogLog sketches. */
public final class DistinctCounts {
  private static final double LEAST_ERROR = 0.000017;
  private static final int MAX_PRECISION = 26;

  private DistinctCounts() {}

  public static long ofRecords(BoundNode<?> rdd, double relativeError) {
    return estimate(
        Actions.aggregate(
            rdd.map(DistinctCounts::hash),
            empty(relativeError),
            DistinctCounts::add,
            DistinctCounts::merge));
  }

  public static <K, V> BoundNode<Tuple2<K, Long>> byKey(
      BoundNode<Tuple2<K, V>> pairs, double relativeError, Partitioner to) {
    BoundNode<Tuple2<K, Long>> hashed = Keyed.mapValues(pairs, DistinctCounts::hash);
    return Keyed.mapValues(
        Keyed.fold(hashed, empty(relativeError), DistinctCounts::add, DistinctCounts::merge, to),
        DistinctCounts::estimate);
  }

  /** The relative error of a sketch with 2 to the power of {@code precision} registers. */
  public static double errorOf(int precision, int sparsePrecision) {
    if (precision < 4
        || sparsePrecision > 32
        || (sparsePrecision != 0 && sparsePrecision < precision)) {
      throw new IllegalArgumentException(
          "requirement failed: p ("
              + precision
              + ") must be >= 4, and sp ("
              + sparsePrecision
              + ") must be 0 or from p to 32");
    }
    // A little more, so that rounding up gives this precision again.
    return 1.055 / Math.sqrt(Math.pow(2, Math.min(precision, MAX_PRECISION)));
  }

  private static long hash(@Nullable Object value) {
    return WideHash.of(value, DistinctCounts::hashOfOwnClass);
  }

  /**
   * A hash code may collide so often that it hides most of the values. Spark hashes the text, which
   * tells those apart, and is all there is to go by for a class without a hash code of its own.
   */
  private static long hashOfOwnClass(Object value) {
    ClassLayout layout = ClassLayout.of(value.getClass());
    if (layout.equality() == Equality.IDENTITY) {
      return WideHash.ofText(value.toString());
    }
    return WideHash.mix(
        value.hashCode(), layout.hasOwnText() ? WideHash.ofText(value.toString()) : 0);
  }

  private static byte[] empty(double relativeError) {
    if (!(relativeError > LEAST_ERROR)) {
      throw new IllegalArgumentException(
          "requirement failed: accuracy (" + relativeError + ") must be greater than 0.000017");
    }
    // The relative error is about 1.054 over the root of the number of registers.
    int precision = (int) Math.ceil(2 * Math.log(1.054 / relativeError) / Math.log(2));
    return HyperLogLog.create(Math.min(MAX_PRECISION, Math.max(4, precision))).getState();
  }

  private static byte[] add(byte[] sketch, Long hash) {
    return HyperLogLog.wrap(sketch).add(hash).getState();
  }

  private static byte[] merge(byte[] sketch, byte[] other) {
    return HyperLogLog.wrap(sketch).add(HyperLogLog.wrap(other)).getState();
  }

  private static long estimate(byte[] sketch) {
    return Math.round(HyperLogLog.wrap(sketch).getDistinctCountEstimate());
  }
}
