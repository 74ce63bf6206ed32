package dev.weft.function;

import java.io.Serializable;
import java.util.Iterator;

/** Maps a record to any number of records. */
@FunctionalInterface
public interface FlatMapFunction<T, R> extends Serializable {
  Iterator<R> call(T t) throws Exception;
}
