package dev.weft.rdd;

import java.io.Serializable;
import java.util.Iterator;

/** Turns the records of one partition into others. */
@FunctionalInterface
public interface PartitionFunction<T, U> extends Serializable {
  Iterator<U> apply(Iterator<T> records, int partition, TaskScope scope) throws Exception;
}
