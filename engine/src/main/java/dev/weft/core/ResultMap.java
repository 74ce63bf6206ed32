package dev.weft.core;

import java.util.HashMap;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A map that an action returns. Spark's are Scala's, in which a number finds its key whatever the
 * types: {@code get(1)} finds {@code 1L}. Checkpoints may store this class's name.
 */
@Internal
public final class ResultMap<K, V> extends HashMap<K, V> {
  private static final long serialVersionUID = 1L;

  /** The class of the numeric keys, null if there are none, or Number if they are mixed. */
  private @Nullable Class<?> numberType;

  @Override
  public @Nullable V put(K key, V value) {
    if (Numbers.isNumeric(key)) {
      K stored = Unchecked.cast(stored(key));
      numberType =
          numberType == null || numberType == key.getClass() ? key.getClass() : Number.class;
      return super.put(stored, value);
    }
    return super.put(key, value);
  }

  /** Keys that were counted apart, such as 0.0 and -0.0, may be one in this map. */
  @Override
  public @Nullable V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> combine) {
    if (containsKey(key)) {
      return super.merge(Unchecked.cast(stored(key)), value, combine);
    }
    put(key, value);
    return value;
  }

  @Override
  public @Nullable V get(@Nullable Object key) {
    return super.get(stored(key));
  }

  @Override
  public V getOrDefault(@Nullable Object key, V otherwise) {
    return super.getOrDefault(stored(key), otherwise);
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return super.containsKey(stored(key));
  }

  @Override
  public @Nullable V remove(@Nullable Object key) {
    return super.remove(stored(key));
  }

  /** The key in the map that has this one's value, or else this one. */
  private @Nullable Object stored(@Nullable Object key) {
    if (numberType == null || key == null || !Numbers.isNumeric(key)) {
      return key;
    }
    boolean isZero = Numbers.canonical(key) == 0;
    if ((key.getClass() == numberType && !isZero) || super.containsKey(key)) {
      return key;
    }
    Number number = key instanceof Character letter ? (Number) (int) letter : (Number) key;
    for (Object twin :
        List.of(
            number.longValue(),
            number.intValue(),
            number.doubleValue(),
            -number.doubleValue(),
            number.floatValue(),
            -number.floatValue(),
            number.shortValue(),
            number.byteValue(),
            (char) number.intValue())) {
      if (Numbers.equal(key, twin) && super.containsKey(twin)) {
        return twin;
      }
    }
    return key;
  }
}
