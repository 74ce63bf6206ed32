package dev.weft.api;

import dev.weft.core.Seq;
import dev.weft.rdd.NarrowEdge;
import java.util.Arrays;

/** Each partition reads a few of the parent's, within the same task. */
public class NarrowDependency<T> extends Dependency<T> {
  private final NarrowEdge edge;

  NarrowDependency(RDD<T> parent, NarrowEdge edge) {
    super(parent);
    this.edge = edge;
  }

  public Seq<Integer> getParents(int partition) {
    return Seq.of(Arrays.stream(edge.parentPartitions(partition)).boxed().toList());
  }
}
