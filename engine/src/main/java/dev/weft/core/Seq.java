package dev.weft.core;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Scala's sequence, as far as Spark's API hands it to Java. */
public interface Seq<T> {
  @Internal
  static <T> Seq<T> of(List<T> items) {
    return new Seq<>() {
      @Override
      public T apply(int index) {
        return items.get(index);
      }

      @Override
      public int length() {
        return items.size();
      }

      @Override
      public String toString() {
        return "List(" + mkString(", ") + ")";
      }
    };
  }

  T apply(int index);

  int length();

  /** Scala 2.12 declares the index as an object. */
  default T apply(Object index) {
    return apply(((Integer) index).intValue());
  }

  default int size() {
    return length();
  }

  default boolean isEmpty() {
    return length() == 0;
  }

  default boolean nonEmpty() {
    return length() > 0;
  }

  default T head() {
    return apply(0);
  }

  default T last() {
    return apply(length() - 1);
  }

  default String mkString(String separator) {
    return IntStream.range(0, length())
        .mapToObj(i -> String.valueOf(apply(i)))
        .collect(Collectors.joining(separator));
  }
}
