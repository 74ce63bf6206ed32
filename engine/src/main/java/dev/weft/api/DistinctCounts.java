package dev.weft.api;

import com.dynatrace.hash4j.distinctcount.HyperLogLog;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.weft.codec.Bytes;
import dev.weft.codec.Encoder;
import dev.weft.core.Keys;
import dev.weft.core.Partitioner;
import dev.weft.core.Tuple2;
import dev.weft.function.Function;
import dev.weft.operator.Iterators;
import dev.weft.rdd.TaskScope;
import java.util.ArrayList;

/** Estimates of the number of distinct values, from HyperLogLog sketches. */
final class DistinctCounts {
  private static final double LEAST_ERROR = 0.000017;
  private static final int MAX_PRECISION = 26;

  private DistinctCounts() {}

  static long ofRecords(RDD<?> rdd, double relativeError) {
    return estimate(
        Actions.aggregate(
            hashes(rdd), empty(relativeError), DistinctCounts::add, DistinctCounts::merge));
  }

  static <K, V> RDD<Tuple2<K, Long>> byKey(
      RDD<Tuple2<K, V>> pairs, double relativeError, Partitioner to) {
    RDD<Tuple2<K, Long>> hashed =
        pairs.transform(
            true,
            (records, partition, scope) -> {
              Function<V, Long> hash = hasher(scope);
              return Iterators.map(records, pair -> new Tuple2<>(pair._1, hash.call(pair._2)));
            });
    return Keyed.mapValues(
        Keyed.fold(hashed, empty(relativeError), DistinctCounts::add, DistinctCounts::merge, to),
        DistinctCounts::estimate);
  }

  private static <T> RDD<Long> hashes(RDD<T> rdd) {
    return rdd.transform(
        false, (records, partition, scope) -> Iterators.map(records, hasher(scope)));
  }

  private static <T> Function<T, Long> hasher(TaskScope scope) {
    Encoder encoder = new Encoder(scope.codec(), new ArrayList<>());
    Bytes bytes = new Bytes(64);
    return value -> {
      bytes.length = 0;
      if (!encoder.isExact(value)) {
        bytes.putInt(Keys.hash(value));
      } else {
        encoder.writeKey(value, bytes);
      }
      return Hashing.komihash5_0().hashBytesToLong(bytes.array, 0, bytes.length);
    };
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
