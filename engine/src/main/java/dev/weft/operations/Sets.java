package dev.weft.operations;

import dev.weft.core.HashPartitioner;
import dev.weft.core.Partitioner;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.operator.Aggregator;
import dev.weft.operator.HashAggregation;
import dev.weft.operator.Iterators;
import dev.weft.operator.PairInput;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The transformations that treat whole records as keys. */
public final class Sets {
  private Sets() {}

  private static <T> BoundNode<Tuple2<T, Boolean>> asKeys(BoundNode<T> rdd) {
    return rdd.map(record -> Tuples.pair(record, true));
  }

  public static <T> BoundNode<T> distinct(BoundNode<T> rdd, int partitions) {
    if (rdd.partitioner() == null || partitions != rdd.partitionCount()) {
      return Keyed.reduce(asKeys(rdd), (a, b) -> a, new HashPartitioner(partitions))
          .map(Tuple2::_1);
    }
    // Equal pairs have equal keys, so they are in the same partition already.
    long seed = rdd.id() + (1L << 32);
    return rdd.transform(
        true,
        (records, partition, scope) -> {
          PairInput keys =
              new PairInput.Live(Iterators.map(records, record -> Tuples.pair(record, true)));
          return Iterators.map(
              new HashAggregation<T, Boolean>(
                  keys, Aggregator.<Boolean>reducing((a, b) -> a), scope, seed),
              Tuple2::_1);
        });
  }

  public static <T> BoundNode<T> intersection(
      BoundNode<T> left, BoundNode<T> right, @Nullable Partitioner to) {
    BoundNode<?> lefts = asKeys(left);
    BoundNode<?> rights = asKeys(right);
    return Keyed.<T, Tuple2<Collection<?>, Collection<?>>>cogroup(
            to != null ? to : Keyed.defaultPartitioner(List.of(lefts, rights)), lefts, rights)
        .filter(group -> !group._2._1.isEmpty() && !group._2._2.isEmpty())
        .map(Tuple2::_1);
  }

  /** The RDD's own partitioner, or else a hash with as many partitions. */
  public static Partitioner ownPartitioner(BoundNode<?> rdd) {
    Partitioner own = rdd.partitioner();
    return own != null ? own : new HashPartitioner(rdd.partitionCount());
  }

  public static <T> BoundNode<T> subtract(BoundNode<T> left, BoundNode<T> right, Partitioner to) {
    // An RDD's own partitioner knows the keys of its pairs, not whole pairs.
    Partitioner byRecord = to.equals(left.partitioner()) ? new ByKeyOfPair(to) : to;
    return Keyed.subtractByKey(asKeys(left), asKeys(right), byRecord).map(Tuple2::_1);
  }

  private static final class ByKeyOfPair extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final Partitioner byKey;

    ByKeyOfPair(Partitioner byKey) {
      this.byKey = byKey;
    }

    @Override
    public int numPartitions() {
      return byKey.numPartitions();
    }

    @Override
    public int getPartition(@Nullable Object pair) {
      return byKey.getPartition(pair instanceof Tuple2<?, ?> tuple ? tuple._1 : pair);
    }
  }
}
