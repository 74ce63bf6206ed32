package dev.weft.core;

import static dev.weft.core.Unchecked.cast;

import java.io.Serializable;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Scala's optional value, as far as Spark's API hands it to Java. */
public class Option<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final @Nullable T value;

  Option(@Nullable T value) {
    this.value = value;
  }

  public static <T> Option<T> apply(@Nullable T value) {
    return value == null ? empty() : new Some<>(value);
  }

  public static <T> Option<T> empty() {
    return new Option<>(null);
  }

  public boolean isDefined() {
    return this instanceof Some;
  }

  public boolean nonEmpty() {
    return isDefined();
  }

  public boolean isEmpty() {
    return !isDefined();
  }

  public T get() {
    if (isEmpty()) {
      throw new NoSuchElementException("None.get");
    }
    return cast(value);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Option<?> that
        && that.isDefined() == isDefined()
        && Objects.equals(value, that.value);
  }

  @Override
  public final int hashCode() {
    return Objects.hashCode(value);
  }

  @Override
  public final String toString() {
    return isDefined() ? "Some(" + value + ")" : "None";
  }
}
