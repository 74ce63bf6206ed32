package dev.weft.function;

import java.io.Serializable;

/** Acts on a value. */
@FunctionalInterface
public interface VoidFunction<T> extends Serializable {
  void call(T t) throws Exception;
}
