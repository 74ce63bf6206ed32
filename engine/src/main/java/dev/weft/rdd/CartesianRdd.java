package dev.weft.rdd;

import dev.weft.core.Tuple2;
import dev.weft.operator.Iterators;
import dev.weft.operator.Replay;
import java.util.Iterator;
import java.util.List;

/** Pairs every record of one parent with every record of the other. */
public final class CartesianRdd<T, U> extends Rdd<Tuple2<T, U>> {
  private static final long serialVersionUID = 1L;

  public CartesianRdd(Origin origin, Rdd<T> left, Rdd<U> right) {
    super(
        origin,
        List.of(
            new NarrowEdge(left, p -> new int[] {p / right.partitionCount()}),
            new NarrowEdge(right, p -> new int[] {p % right.partitionCount()})),
        null);
  }

  @Override
  protected int prepare() {
    return Math.multiplyExact(parent(0).partitionCount(), parent(1).partitionCount());
  }

  @Override
  public Iterator<Tuple2<T, U>> compute(int partition, TaskScope scope) {
    Rdd<T> left = parent(0);
    Rdd<U> right = parent(1);
    int width = right.partitionCount();
    Iterable<U> rights = new Replay<>(() -> scope.read(right, partition % width), scope);
    return Iterators.flatMap(
        scope.killable(scope.read(left, partition / width)),
        first -> Iterators.map(rights.iterator(), second -> new Tuple2<>(first, second)));
  }

  @Override
  public String kind() {
    return "CartesianRDD";
  }
}
