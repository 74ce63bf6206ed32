package dev.weft.function;

import java.io.Serializable;
import java.util.Iterator;

/** Maps a record to any number of numbers. */
@FunctionalInterface
public interface DoubleFlatMapFunction<T> extends Serializable {
  Iterator<Double> call(T t) throws Exception;
}
