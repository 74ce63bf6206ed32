package dev.weft.api;

import dev.weft.core.Tuple2;
import dev.weft.function.DoubleFlatMapFunction;
import dev.weft.function.DoubleFunction;
import dev.weft.function.FlatMapFunction;
import dev.weft.function.Function;
import dev.weft.function.Function2;
import dev.weft.function.PairFlatMapFunction;
import dev.weft.function.PairFunction;
import dev.weft.operator.Iterators;
import java.util.Iterator;
import java.util.List;

/**
 * The transformations that go record by record or partition by partition.
 *
 * <p>Their lambdas live here, not in the public classes: deserializing a lambda reflects on its
 * class, which would load every Hadoop type in that class's signatures.
 */
final class Mapping {
  private Mapping() {}

  static <T> RDD<Double> toDoubles(RDD<T> rdd, DoubleFunction<T> f) {
    return rdd.map(f::call);
  }

  static <T, K, V> RDD<Tuple2<K, V>> toPairs(RDD<T> rdd, PairFunction<T, K, V> f) {
    return rdd.map(f::call);
  }

  static <T> FlatMapFunction<T, Double> flatToDoubles(DoubleFlatMapFunction<T> f) {
    return f::call;
  }

  static <T, K, V> FlatMapFunction<T, Tuple2<K, V>> flatToPairs(PairFlatMapFunction<T, K, V> f) {
    return f::call;
  }

  static <T, U> RDD<U> partitions(
      RDD<T> rdd, FlatMapFunction<Iterator<T>, U> f, boolean keepsPartitioner) {
    return rdd.transform(
        keepsPartitioner, (records, partition, scope) -> Iterators.askingOnce(f.call(records)));
  }

  static <T, U> RDD<U> numberedPartitions(
      RDD<T> rdd, Function2<Integer, Iterator<T>, Iterator<U>> f, boolean keepsPartitioner) {
    return rdd.transform(
        keepsPartitioner,
        (records, partition, scope) -> Iterators.askingOnce(f.call(partition, records)));
  }

  static <T> RDD<List<T>> glom(RDD<T> rdd) {
    return partitions(rdd, records -> Iterators.of(Iterators.toList(records)), false);
  }

  static <T, K> RDD<Tuple2<K, T>> keyBy(RDD<T> rdd, Function<T, K> f) {
    return rdd.map(record -> new Tuple2<>(f.call(record), record));
  }

  static <K, V> RDD<K> keys(RDD<Tuple2<K, V>> pairs) {
    return pairs.map(Tuple2::_1);
  }

  static <K, V> RDD<V> values(RDD<Tuple2<K, V>> pairs) {
    return pairs.map(Tuple2::_2);
  }
}
