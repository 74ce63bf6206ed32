package dev.weft.function;

import dev.weft.core.Tuple2;
import java.io.Serializable;

/** Maps a record to a key and a value. */
@FunctionalInterface
public interface PairFunction<T, K, V> extends Serializable {
  Tuple2<K, V> call(T t) throws Exception;
}
