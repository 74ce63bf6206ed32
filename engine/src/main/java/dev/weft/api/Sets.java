package dev.weft.api;

import dev.weft.core.HashPartitioner;
import dev.weft.core.Partitioner;
import dev.weft.core.Tuple2;
import dev.weft.operator.Aggregator;
import dev.weft.operator.HashAggregation;
import dev.weft.operator.Iterators;
import dev.weft.operator.PairInput;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The transformations that treat whole records as keys. */
final class Sets {
  private Sets() {}

  private static <T> RDD<Tuple2<T, Boolean>> asKeys(RDD<T> rdd) {
    return rdd.map(record -> new Tuple2<>(record, true));
  }

  static <T> RDD<T> distinct(RDD<T> rdd, int partitions) {
    if (rdd.node().partitioner() == null || partitions != rdd.getNumPartitions()) {
      return Keyed.reduce(asKeys(rdd), (a, b) -> a, new HashPartitioner(partitions))
          .map(Tuple2::_1);
    }
    // Equal pairs have equal keys, so they are in the same partition already.
    long seed = rdd.id() + (1L << 32);
    return rdd.transform(
        true,
        (records, partition, scope) -> {
          PairInput keys =
              new PairInput.Live(Iterators.map(records, record -> new Tuple2<>(record, true)));
          return Iterators.map(
              new HashAggregation<T, Boolean>(
                  keys, Aggregator.<Boolean>reducing((a, b) -> a), scope, seed),
              Tuple2::_1);
        });
  }

  static <T> RDD<T> intersection(RDD<T> left, RDD<T> right) {
    RDD<?> lefts = asKeys(left);
    RDD<?> rights = asKeys(right);
    return Keyed.<T, Tuple2<Collection<?>, Collection<?>>>cogroup(
            Keyed.defaultPartitioner(lefts, rights), lefts, rights)
        .filter(group -> !group._2._1.isEmpty() && !group._2._2.isEmpty())
        .map(Tuple2::_1);
  }

  /** The RDD's own partitioner, or else a hash with as many partitions. */
  static Partitioner ownPartitioner(RDD<?> rdd) {
    Partitioner own = rdd.node().partitioner();
    return own != null ? own : new HashPartitioner(rdd.getNumPartitions());
  }

  static <T> RDD<T> subtract(RDD<T> left, RDD<T> right, Partitioner to) {
    // An RDD's own partitioner knows the keys of its pairs, not whole pairs.
    Partitioner byRecord = to.equals(left.node().partitioner()) ? new ByKeyOfPair(to) : to;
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
