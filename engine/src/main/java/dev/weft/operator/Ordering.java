package dev.weft.operator;

import dev.weft.core.Keys;
import java.io.Serializable;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * An order of keys.
 *
 * @param comparator null for the natural order, which is the one that sorts as bytes
 */
public record Ordering<K>(@Nullable Comparator<K> comparator, boolean ascending)
    implements Comparator<K>, Serializable {

  @Override
  public int compare(K a, K b) {
    K first = ascending ? a : b;
    K second = ascending ? b : a;
    return comparator == null ? Keys.compare(first, second) : comparator.compare(first, second);
  }
}
