package dev.weft.api;

import static java.util.Objects.requireNonNull;

import dev.weft.core.Internal;
import dev.weft.core.Option;
import dev.weft.core.Partition;
import dev.weft.core.Partitioner;
import dev.weft.core.Seq;
import dev.weft.core.SparkException;
import dev.weft.core.StorageLevel;
import dev.weft.core.Unchecked;
import dev.weft.operations.Actions;
import dev.weft.operations.BoundNode;
import dev.weft.operations.DebugStrings;
import dev.weft.operations.Persistence;
import dev.weft.rdd.RddNode;
import java.io.Serializable;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A partitioned collection that is computed on demand. Programs use it through {@link JavaRDD}. */
public class RDD<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  // A closure may capture an RDD by accident, which is harmless until a task uses it.
  private final transient @Nullable BoundNode<T> bound;

  @Internal
  public RDD(BoundNode<T> bound) {
    this.bound = bound;
  }

  @Internal
  public final BoundNode<T> bound() {
    if (bound == null) {
      throw Unchecked.rethrow(
          new SparkException(
              "This RDD lacks a SparkContext: transformations and actions can only be invoked by the driver, not inside of"
                  + " other transformations. Join the two RDDs, or collect and broadcast the smaller one."));
    }
    return bound;
  }

  private RddNode<T> node() {
    return bound().node();
  }

  public SparkContext context() {
    return (SparkContext) requireNonNull(bound().driver().owner());
  }

  public SparkContext sparkContext() {
    return context();
  }

  public JavaRDD<T> toJavaRDD() {
    return new JavaRDD<>(this);
  }

  public int id() {
    return node().id();
  }

  public @Nullable String name() {
    return node().name();
  }

  public RDD<T> setName(String name) {
    node().setName(name);
    return this;
  }

  public int getNumPartitions() {
    return node().partitionCount();
  }

  public Partition[] partitions() {
    return IntStream.range(0, getNumPartitions())
        .mapToObj(index -> new Slice(id(), index))
        .toArray(Partition[]::new);
  }

  private record Slice(int rddId, int index) implements Partition {}

  public Option<Partitioner> partitioner() {
    return Option.apply(node().partitioner());
  }

  /** The hosts that hold a partition's input, if this RDD reads it directly. */
  public Seq<String> preferredLocations(Partition partition) {
    getNumPartitions();
    return Seq.of(node().preferredHosts(partition.index()));
  }

  public Seq<Dependency<?>> dependencies() {
    getNumPartitions();
    return Seq.of(
        node().edges().stream().<Dependency<?>>map(edge -> Dependency.of(edge, bound())).toList());
  }

  public StorageLevel getStorageLevel() {
    return node().level();
  }

  public RDD<T> persist(StorageLevel level) {
    Persistence.persist(bound(), level);
    return this;
  }

  public RDD<T> persist() {
    return persist(StorageLevel.MEMORY_ONLY());
  }

  public RDD<T> cache() {
    return persist();
  }

  /** The blocks are gone before any later job starts, whether or not this is told to block. */
  public RDD<T> unpersist(boolean blocking) {
    Persistence.unpersist(bound());
    return this;
  }

  /**
   * Has the next action write this RDD to the checkpoint directory, and then forget its lineage.
   */
  public void checkpoint() {
    Persistence.checkpoint(bound());
  }

  /**
   * Has the next action cache this RDD, on disk where memory is short, and then forget its lineage.
   * It needs no directory, but jobs that need the RDD fail if an executor is lost.
   */
  public RDD<T> localCheckpoint() {
    Persistence.checkpointLocally(bound());
    return this;
  }

  public boolean isCheckpointed() {
    return Persistence.isCheckpointed(bound());
  }

  public Option<String> getCheckpointFile() {
    return Option.apply(Persistence.checkpointFile(bound()));
  }

  public long count() {
    return Actions.count(bound());
  }

  public T first() {
    return Actions.first(bound());
  }

  public boolean isEmpty() {
    return Actions.take(bound(), 1).isEmpty();
  }

  public void saveAsTextFile(String path) {
    toJavaRDD().saveAsTextFile(path);
  }

  public String toDebugString() {
    return DebugStrings.lineageOf(node());
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof RDD<?> that && Objects.equals(bound, that.bound);
  }

  @Override
  public final int hashCode() {
    return bound == null ? 0 : bound.node().hashCode();
  }

  @Override
  public String toString() {
    return bound == null ? "RDD" : DebugStrings.nameOf(bound.node());
  }
}
