package dev.weft.core;

import org.jspecify.annotations.Nullable;

/** The two places where the engine steps around the compiler on behalf of users' code. */
@Internal
public final class Unchecked {
  private Unchecked() {}

  /** Gives a record, which may be null, the type that the user's program declared for it. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
  public static <T> T cast(@Nullable Object value) {
    return (T) value;
  }

  /**
   * Throws a checked exception as it is. Spark's API declares none yet lets them through, and
   * programs catch them by their own class.
   */
  public static RuntimeException rethrow(Throwable failure) {
    return Unchecked.<RuntimeException>throwAs(failure);
  }

  @SuppressWarnings("unchecked")
  private static <E extends Throwable> RuntimeException throwAs(Throwable failure) throws E {
    throw (E) failure;
  }
}
