package dev.weft.operations;

import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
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
public final class Mapping {
  private Mapping() {}

  public static <T> BoundNode<Double> toDoubles(BoundNode<T> rdd, DoubleFunction<T> f) {
    return rdd.map(f::call);
  }

  public static <T, K, V> BoundNode<Tuple2<K, V>> toPairs(
      BoundNode<T> rdd, PairFunction<T, K, V> f) {
    return rdd.map(f::call);
  }

  /** Gives a {@link PairFunction}, which the Scala API cannot name: it has one of its own. */
  public static <T, K, V> Object asPairFunction(Function<T, Tuple2<K, V>> f) {
    return (PairFunction<T, K, V>) f::call;
  }

  public static <T> FlatMapFunction<T, Double> flatToDoubles(DoubleFlatMapFunction<T> f) {
    return f::call;
  }

  public static <T, K, V> FlatMapFunction<T, Tuple2<K, V>> flatToPairs(
      PairFlatMapFunction<T, K, V> f) {
    return f::call;
  }

  public static <T, U> BoundNode<U> partitions(
      BoundNode<T> rdd, FlatMapFunction<Iterator<T>, U> f, boolean keepsPartitioner) {
    return rdd.transform(
        keepsPartitioner, (records, partition, scope) -> Iterators.askingOnce(f.call(records)));
  }

  public static <T, U> BoundNode<U> numberedPartitions(
      BoundNode<T> rdd, Function2<Integer, Iterator<T>, Iterator<U>> f, boolean keepsPartitioner) {
    return rdd.transform(
        keepsPartitioner,
        (records, partition, scope) -> Iterators.askingOnce(f.call(partition, records)));
  }

  public static <T> BoundNode<List<T>> glom(BoundNode<T> rdd) {
    return partitions(rdd, records -> Iterators.of(Iterators.toList(records)), false);
  }

  public static <T, K> BoundNode<Tuple2<K, T>> keyBy(BoundNode<T> rdd, Function<T, K> f) {
    return rdd.map(record -> Tuples.pair(f.call(record), record));
  }

  public static <K, V> BoundNode<K> keys(BoundNode<Tuple2<K, V>> pairs) {
    return pairs.map(Tuple2::_1);
  }

  public static <K, V> BoundNode<V> values(BoundNode<Tuple2<K, V>> pairs) {
    return pairs.map(Tuple2::_2);
  }
}
