package dev.weft.python;

import static java.util.Objects.requireNonNull;

import dev.weft.core.Unchecked;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One request of the Python driver.
 *
 * @param batches the bytes that were sent ahead of it
 */
@SuppressWarnings("TypeParameterUnusedInFormals") // Python's side knows the types.
record Call(String name, List<@Nullable Object> arguments, List<byte[]> batches) {
  /** An answer that has bytes ahead of its result. */
  record Streamed(Iterator<byte[]> batches, long result) {}

  <T> T get(int index) {
    return Unchecked.cast(requireNonNull(arguments.get(index)));
  }

  <T> @Nullable T find(int index) {
    Object value = arguments.get(index);
    return value == null ? null : Unchecked.<T>cast(value);
  }

  String text(int index) {
    return get(index);
  }

  int integer(int index) {
    return Math.toIntExact(this.<Number>get(index).longValue());
  }

  double number(int index) {
    return this.<Number>get(index).doubleValue();
  }

  boolean flag(int index) {
    return this.<Boolean>get(index);
  }
}
