package dev.weft.function;

import dev.weft.core.Tuple2;
import java.io.Serializable;
import java.util.Iterator;

/** Maps a record to any number of pairs. */
@FunctionalInterface
public interface PairFlatMapFunction<T, K, V> extends Serializable {
  Iterator<Tuple2<K, V>> call(T t) throws Exception;
}
