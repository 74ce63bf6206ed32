package dev.weft.operator;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import org.jspecify.annotations.Nullable;

/** Which unmatched records a join keeps. */
public enum JoinKind {
  INNER(false, false),
  LEFT_OUTER(true, false),
  RIGHT_OUTER(false, true),
  FULL_OUTER(true, true);

  /** Stands for no record, since a value may be null. */
  static final Object MISSING = new Object();

  final boolean keepsLeft;
  final boolean keepsRight;

  JoinKind(boolean keepsLeft, boolean keepsRight) {
    this.keepsLeft = keepsLeft;
    this.keepsRight = keepsRight;
  }

  /** One result row. A side that has no record is {@link #MISSING}. */
  Tuple2<Object, Object> row(
      @Nullable Object key, @Nullable Object left, @Nullable Object right, OuterSide outer) {
    Object l = keepsRight ? side(left, outer) : cast(left);
    Object r = keepsLeft ? side(right, outer) : cast(right);
    return Tuples.pair(cast(key), Tuples.pair(l, r));
  }

  @SuppressWarnings("ReferenceEquality")
  private static Object side(@Nullable Object value, OuterSide outer) {
    return value == MISSING ? outer.of(false, null) : outer.of(true, value);
  }
}
