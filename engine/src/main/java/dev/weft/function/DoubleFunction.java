package dev.weft.function;

import java.io.Serializable;

/** Maps a record to a number. */
@FunctionalInterface
public interface DoubleFunction<T> extends Serializable {
  double call(T t) throws Exception;
}
