package dev.weft.operations;

import dev.weft.core.Partitioner;
import dev.weft.driver.Closures;
import dev.weft.driver.Driver;
import dev.weft.function.FlatMapFunction;
import dev.weft.operator.Iterators;
import dev.weft.rdd.MappedNode;
import dev.weft.rdd.Origin;
import dev.weft.rdd.PartitionFunction;
import dev.weft.rdd.RddNode;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A lineage node and its application. Operations take and return these, on the driver. */
public record BoundNode<T>(Driver driver, RddNode<T> node) {
  static <T> BoundNode<T> create(Driver driver, Function<Origin, RddNode<T>> make) {
    return new BoundNode<>(driver, make.apply(driver.newOrigin()));
  }

  /** A new node of the same application. */
  <U> BoundNode<U> derive(Function<Origin, RddNode<U>> make) {
    return create(driver, make);
  }

  /** Fails at once if the function cannot be serialized. */
  <U> BoundNode<U> transform(boolean keepsPartitioner, PartitionFunction<T, U> function) {
    Closures.checked(function);
    return derive(origin -> new MappedNode<>(origin, node, keepsPartitioner, function));
  }

  public <U> BoundNode<U> map(dev.weft.function.Function<T, U> f) {
    return transform(false, (records, partition, scope) -> Iterators.map(records, f));
  }

  public <U> BoundNode<U> flatMap(FlatMapFunction<T, U> f) {
    return transform(false, (records, partition, scope) -> Iterators.flatMap(records, f));
  }

  public BoundNode<T> filter(dev.weft.function.Function<T, Boolean> f) {
    return transform(true, (records, partition, scope) -> Iterators.filter(records, f));
  }

  /** Notes the type of its records, unless that is known. */
  public BoundNode<T> holding(@Nullable Class<?> type) {
    if (node.recordType() == null) {
      node.setRecordType(type);
    }
    return this;
  }

  public int id() {
    return node.id();
  }

  /** The first call may list files and run jobs. */
  public int partitionCount() {
    return node.partitionCount();
  }

  public @Nullable Partitioner partitioner() {
    return node.partitioner();
  }
}
