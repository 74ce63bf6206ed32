package dev.weft.api;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.HashPartitioner;
import dev.weft.core.Internal;
import dev.weft.core.Partitioner;
import dev.weft.core.StorageLevel;
import dev.weft.function.Function;
import dev.weft.operations.BoundNode;
import dev.weft.operations.Layouts;
import dev.weft.operations.Sampling;
import dev.weft.operations.Sets;
import java.util.List;

/** A partitioned collection of records that is computed on demand. */
public class JavaRDD<T> extends AbstractJavaRDDLike<T, JavaRDD<T>> {
  private static final long serialVersionUID = 1L;

  @Internal
  public JavaRDD(RDD<T> rdd) {
    super(rdd);
  }

  JavaRDD(BoundNode<T> node) {
    super(new RDD<>(node));
  }

  public static <T> RDD<T> toRDD(JavaRDD<T> rdd) {
    return rdd.rdd();
  }

  @Override
  public JavaRDD<T> wrapRDD(RDD<T> rdd) {
    return new JavaRDD<>(rdd);
  }

  private JavaRDD<T> like(BoundNode<T> sameRecords) {
    return new JavaRDD<>(sameRecords.holding(bound().node().recordType()));
  }

  public JavaRDD<T> setName(String name) {
    return wrapRDD(rdd().setName(name));
  }

  public JavaRDD<T> cache() {
    return wrapRDD(rdd().cache());
  }

  public JavaRDD<T> persist(StorageLevel newLevel) {
    return wrapRDD(rdd().persist(newLevel));
  }

  public JavaRDD<T> unpersist() {
    return unpersist(false);
  }

  public JavaRDD<T> unpersist(boolean blocking) {
    return wrapRDD(rdd().unpersist(blocking));
  }

  public JavaRDD<T> filter(Function<T, Boolean> f) {
    return like(bound().filter(f));
  }

  public JavaRDD<T> distinct() {
    return distinct(getNumPartitions());
  }

  public JavaRDD<T> distinct(int numPartitions) {
    return like(Sets.distinct(bound(), numPartitions));
  }

  public JavaRDD<T> coalesce(int numPartitions) {
    return coalesce(numPartitions, false);
  }

  public JavaRDD<T> coalesce(int numPartitions, boolean shuffle) {
    return like(Layouts.coalesce(bound(), numPartitions, shuffle));
  }

  public JavaRDD<T> repartition(int numPartitions) {
    return coalesce(numPartitions, true);
  }

  public JavaRDD<T> sample(boolean withReplacement, double fraction) {
    return sample(withReplacement, fraction, Sampling.anySeed());
  }

  public JavaRDD<T> sample(boolean withReplacement, double fraction, long seed) {
    return like(Sampling.sample(bound(), withReplacement, fraction, seed));
  }

  public JavaRDD<T>[] randomSplit(double[] weights) {
    return randomSplit(weights, Sampling.anySeed());
  }

  public JavaRDD<T>[] randomSplit(double[] weights, long seed) {
    return cast(
        Sampling.split(bound(), weights, seed).stream().map(this::like).toArray(JavaRDD<?>[]::new));
  }

  public JavaRDD<T> union(JavaRDD<T> other) {
    return like(Layouts.union(bound().driver(), List.of(bound(), other.bound())));
  }

  public JavaRDD<T> intersection(JavaRDD<T> other) {
    return like(Sets.intersection(bound(), other.bound(), null));
  }

  public JavaRDD<T> subtract(JavaRDD<T> other) {
    return subtract(other, Sets.ownPartitioner(bound()));
  }

  public JavaRDD<T> subtract(JavaRDD<T> other, int numPartitions) {
    return subtract(other, new HashPartitioner(numPartitions));
  }

  public JavaRDD<T> subtract(JavaRDD<T> other, Partitioner p) {
    return like(Sets.subtract(bound(), other.bound(), p));
  }

  public <S> JavaRDD<T> sortBy(Function<T, S> f, boolean ascending, int numPartitions) {
    return like(keyBy(f).sortByKey(ascending, numPartitions).values().bound());
  }
}
