package dev.weft.operator;

import dev.weft.function.Function2;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How the values of one key fold into a combiner.
 *
 * @param create makes the combiner from a key's first value; null if the value is the combiner, in
 *     which case a key may be aggregated in any number of parts
 */
public record Aggregator<V, C>(
    dev.weft.function.@Nullable Function<V, C> create,
    Function2<C, V, C> addValue,
    Function2<C, C, C> merge)
    implements Serializable {

  public static <V> Aggregator<V, V> reducing(Function2<V, V, V> reduce) {
    return new Aggregator<>(null, reduce, reduce);
  }

  /** The aggregator for the far side of a shuffle whose map side made combiners. */
  public Aggregator<C, C> merging() {
    return reducing(merge);
  }
}
