package dev.weft.api;

import dev.weft.rdd.NarrowEdge;

/** Each partition reads the parent's of the same number. */
public final class OneToOneDependency<T> extends NarrowDependency<T> {
  OneToOneDependency(RDD<T> parent, NarrowEdge edge) {
    super(parent, edge);
  }
}
