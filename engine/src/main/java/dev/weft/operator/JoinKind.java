package dev.weft.operator;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Tuple2;
import org.jspecify.annotations.Nullable;

/** Which unmatched records a join keeps. The other side's values then come as Optionals. */
public enum JoinKind {
  INNER(false, false),
  LEFT_OUTER(true, false),
  RIGHT_OUTER(false, true),
  FULL_OUTER(true, true);

  final boolean keepsLeft;
  final boolean keepsRight;

  JoinKind(boolean keepsLeft, boolean keepsRight) {
    this.keepsLeft = keepsLeft;
    this.keepsRight = keepsRight;
  }

  /** One result row. A missing side is null. */
  Tuple2<Object, Object> row(@Nullable Object key, @Nullable Object left, @Nullable Object right) {
    Object l = keepsRight ? dev.weft.core.Optional.ofNullable(left) : cast(left);
    Object r = keepsLeft ? dev.weft.core.Optional.ofNullable(right) : cast(right);
    return new Tuple2<>(cast(key), new Tuple2<>(l, r));
  }
}
