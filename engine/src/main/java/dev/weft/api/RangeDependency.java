package dev.weft.api;

import dev.weft.rdd.NarrowEdge;

/** A range of a union's partitions are the parent's. */
public final class RangeDependency<T> extends NarrowDependency<T> {
  RangeDependency(RDD<T> parent, NarrowEdge edge) {
    super(parent, edge);
  }
}
