package dev.weft.function;

import java.io.Serializable;

/** Maps one value to another. */
@FunctionalInterface
public interface Function<T1, R> extends Serializable {
  R call(T1 v1) throws Exception;
}
