package dev.weft.api;

import dev.weft.core.Partitioner;
import dev.weft.core.Tuple2;
import dev.weft.rdd.ShuffleEdge;

/**
 * Each partition reads a share of every one of the parent's, which are computed in an earlier
 * stage.
 */
@SuppressWarnings("UnusedTypeParameter") // Programs name the class with all three of Spark's.
public final class ShuffleDependency<K, V, C> extends Dependency<Tuple2<K, V>> {
  private final ShuffleEdge edge;

  ShuffleDependency(RDD<Tuple2<K, V>> parent, ShuffleEdge edge) {
    super(parent);
    this.edge = edge;
  }

  public int shuffleId() {
    return edge.shuffleId();
  }

  public Partitioner partitioner() {
    return edge.partitioner();
  }

  public boolean mapSideCombine() {
    return edge.mapSide() != null;
  }
}
