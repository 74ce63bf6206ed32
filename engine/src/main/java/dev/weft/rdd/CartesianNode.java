package dev.weft.rdd;

import dev.weft.core.Immutables;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.memory.HeapMeter;
import dev.weft.memory.Reservation;
import dev.weft.operator.Iterators;
import dev.weft.operator.SharedObjects;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pairs every record of one parent with every record of the other. */
public final class CartesianNode<T, U> extends RddNode<Tuple2<T, U>> {
  private static final long serialVersionUID = 1L;

  public CartesianNode(Origin origin, RddNode<T> left, RddNode<U> right) {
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
    RddNode<T> left = parent(0);
    RddNode<U> right = parent(1);
    int width = right.partitionCount();
    Rereading<U> rights = new Rereading<>(right, partition % width, scope);
    SharedObjects.Row row = scope.shared().newRow();
    boolean rightIsCached = right.level().isValid();
    return Iterators.flatMap(
        scope.killable(scope.read(left, partition / width)),
        first -> {
          boolean[] again = {false};
          return Iterators.map(
              rights.read(),
              second -> {
                // A record's first row may show a holder that its producer reuses.
                row.left = again[0] ? first : null;
                row.right = rightIsCached ? second : null;
                again[0] = true;
                return Tuples.pair(first, second);
              });
        });
  }

  /**
   * Reads a partition anew for each record of the other side, as Spark does, so that a cache gives
   * its own objects and a function makes new ones. Values cannot show the difference, and are kept.
   */
  private static final class Rereading<U> {
    private final RddNode<U> rdd;
    private final int partition;
    private final TaskScope scope;
    private final Reservation memory;
    private final HeapMeter meter = new HeapMeter();
    private @Nullable List<U> values = new ArrayList<>();
    private boolean started;

    Rereading(RddNode<U> rdd, int partition, TaskScope scope) {
      this.rdd = rdd;
      this.partition = partition;
      this.scope = scope;
      memory = scope.reserve();
    }

    Iterator<U> read() {
      if (started) {
        return values != null ? values.iterator() : scope.readAndRelease(rdd, partition);
      }
      started = true;
      return Iterators.map(scope.read(rdd, partition), this::note);
    }

    private U note(U record) {
      if (values != null && Immutables.isValue(record) && memory.tryCover(meter.add(record))) {
        values.add(record);
      } else if (values != null) {
        values = null;
        memory.close();
      }
      return record;
    }
  }

  @Override
  public String kind() {
    return "CartesianRDD";
  }
}
