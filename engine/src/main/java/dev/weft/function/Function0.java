package dev.weft.function;

import java.io.Serializable;

/** Produces a value. */
@FunctionalInterface
public interface Function0<R> extends Serializable {
  R call() throws Exception;
}
