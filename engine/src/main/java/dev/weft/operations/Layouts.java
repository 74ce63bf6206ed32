package dev.weft.operations;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.HashPartitioner;
import dev.weft.core.Partitioner;
import dev.weft.core.SparkException;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.driver.Closures;
import dev.weft.driver.Driver;
import dev.weft.function.FlatMapFunction;
import dev.weft.function.FlatMapFunction2;
import dev.weft.operator.Iterators;
import dev.weft.operator.Lookahead;
import dev.weft.rdd.CartesianNode;
import dev.weft.rdd.RddNode;
import dev.weft.rdd.RegroupedNode;
import dev.weft.rdd.UnionNode;
import dev.weft.rdd.ZippedNode;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The transformations that move, pair up or number records by their position. */
public final class Layouts {
  private Layouts() {}

  public static <T> BoundNode<T> union(Driver driver, List<BoundNode<T>> rdds) {
    List<RddNode<T>> parents =
        rdds.stream().filter(rdd -> rdd.partitionCount() > 0).map(BoundNode::node).toList();
    Partitioner shared = parents.isEmpty() ? null : parents.get(0).partitioner();
    if (shared == null
        || !parents.stream().allMatch(parent -> shared.equals(parent.partitioner()))) {
      return BoundNode.create(driver, origin -> new UnionNode<>(origin, parents));
    }
    return BoundNode.create(
        driver,
        origin ->
            new ZippedNode<T>(
                origin,
                "PartitionerAwareUnionRDD",
                parents,
                shared,
                inputs -> cast(Iterators.flatMap(inputs.iterator(), input -> input))));
  }

  /** Lays partitions end to end, even where the parents share a partitioner. */
  public static <T> BoundNode<T> concatenate(Driver driver, List<BoundNode<T>> rdds) {
    List<RddNode<T>> parents = rdds.stream().map(BoundNode::node).toList();
    return BoundNode.create(driver, origin -> new UnionNode<>(origin, parents));
  }

  public static <T, U> BoundNode<Tuple2<T, U>> cartesian(BoundNode<T> left, BoundNode<U> right) {
    return left.derive(origin -> new CartesianNode<>(origin, left.node(), right.node()));
  }

  public static <T> BoundNode<T> coalesce(BoundNode<T> rdd, int partitions, boolean shuffle) {
    if (partitions <= 0) {
      throw new IllegalArgumentException(
          "requirement failed: Number of partitions (" + partitions + ") must be positive.");
    }
    if (!shuffle) {
      return rdd.derive(origin -> RegroupedNode.coalescing(origin, rdd.node(), partitions));
    }
    BoundNode<Tuple2<Integer, T>> dealt =
        rdd.transform(
            false,
            (records, partition, scope) -> {
              int[] target = {dealsAfter(partition, partitions)};
              return Iterators.map(
                  records,
                  record -> {
                    target[0] = target[0] + 1 == partitions ? 0 : target[0] + 1;
                    return Tuples.pair(target[0], record);
                  });
            });
    return Keyed.partitionBy(dealt, new HashPartitioner(partitions)).map(Tuple2::_2);
  }

  /** A map deals its records in turn, from the partition after this one. */
  public static int dealsAfter(int map, int partitions) {
    return new XorShift(map).nextInt(partitions);
  }

  public static <T, U, V> BoundNode<V> zipPartitions(
      BoundNode<T> left, BoundNode<U> right, FlatMapFunction2<Iterator<T>, Iterator<U>, V> f) {
    return zipPartitions(
        List.of(left, right), false, inputs -> f.call(cast(inputs.get(0)), cast(inputs.get(1))));
  }

  /** The partitioner that may be kept is the first parent's. */
  public static <V> BoundNode<V> zipPartitions(
      List<? extends BoundNode<?>> parents,
      boolean keepsPartitioner,
      FlatMapFunction<List<Iterator<Object>>, V> f) {
    Closures.checked(f);
    BoundNode<?> first = parents.get(0);
    return first.derive(
        origin ->
            new ZippedNode<V>(
                origin,
                "ZippedPartitionsRDD" + parents.size(),
                parents.stream().<RddNode<?>>map(BoundNode::node).toList(),
                keepsPartitioner ? first.partitioner() : null,
                inputs -> Iterators.askingOnce(f.call(inputs))));
  }

  /** Makes each partition of the parent's that the program chooses, when they are wanted. */
  public static <T> BoundNode<T> regroup(
      BoundNode<T> rdd, String kind, Supplier<List<int[]>> groups) {
    return rdd.derive(origin -> RegroupedNode.of(origin, kind, rdd.node(), total -> groups.get()));
  }

  public static <T, U> BoundNode<Tuple2<T, U>> zip(BoundNode<T> left, BoundNode<U> right) {
    return zipPartitions(left, right, Layouts::inStep);
  }

  private static <T, U> Iterator<Tuple2<T, U>> inStep(Iterator<T> left, Iterator<U> right) {
    return new Lookahead<>() {
      @Override
      protected boolean advance() throws SparkException {
        boolean more = left.hasNext();
        if (more != right.hasNext()) {
          throw new SparkException(
              "Can only zip RDDs with same number of elements in each partition. Use zipWithIndex and join instead.");
        }
        return more && emit(Tuples.pair(left.next(), right.next()));
      }
    };
  }

  public static <T> BoundNode<Tuple2<T, Long>> zipWithUniqueId(BoundNode<T> rdd) {
    int step = rdd.partitionCount();
    return rdd.transform(
        false,
        (records, partition, scope) -> {
          long[] count = {0};
          return Iterators.map(
              records, record -> Tuples.pair(record, partition + step * count[0]++));
        });
  }

  public static <T> BoundNode<Tuple2<T, Long>> zipWithIndex(BoundNode<T> rdd) {
    long[] starts = new long[rdd.partitionCount()];
    if (starts.length > 1) {
      Iterator<Long> sizes =
          Actions.run(
                  rdd,
                  IntStream.range(0, starts.length - 1).toArray(),
                  (records, partition, scope) -> Iterators.of(Iterators.count(records)))
              .takeAll();
      for (int i = 1; i < starts.length; i++) {
        starts[i] = starts[i - 1] + sizes.next();
      }
    }
    return rdd.transform(
        false, (records, partition, scope) -> numbered(records, starts, partition));
  }

  private static <T> Iterator<Tuple2<T, Long>> numbered(
      Iterator<T> records, long[] starts, int partition) {
    return new Lookahead<>() {
      private long index = starts[partition];

      @Override
      protected boolean advance() throws SparkException {
        if (records.hasNext()) {
          return emit(Tuples.pair(records.next(), index++));
        }
        if (partition + 1 < starts.length && index != starts[partition + 1]) {
          throw new SparkException(
              "Partition "
                  + partition
                  + " had "
                  + (starts[partition + 1] - starts[partition])
                  + " records when zipWithIndex counted them, and has "
                  + (index - starts[partition])
                  + " now, so the indexes would be wrong. Make the RDD deterministic, or cache or checkpoint it first.");
        }
        return false;
      }
    };
  }
}
