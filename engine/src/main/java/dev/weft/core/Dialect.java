package dev.weft.core;

import org.jspecify.annotations.Nullable;

/**
 * What the engine asks of Scala's library, which it cannot name. The application's loader installs
 * one before any of the program runs, and only if the application has that library.
 */
@Internal
public abstract class Dialect {
  // Tuples are made for each record, far from any context. It is set before tasks' threads start.
  private static @Nullable Dialect installed;

  /** A kind of object that is made from its contents, as an immutable collection is. */
  @Internal
  public interface Composite {
    @Nullable Object[] contentsOf(Object value);

    Object create(@Nullable Object[] contents);

    /** Whether creating one calls the methods of its contents. */
    boolean isKeyed();
  }

  protected Dialect() {}

  public static void install(Dialect dialect) {
    installed = dialect;
  }

  /** Null in a process without Scala. */
  public static @Nullable Dialect get() {
    return installed;
  }

  /** One of Scala's pairs, which extend Weft's. */
  public abstract Object pair(@Nullable Object first, @Nullable Object second);

  public abstract Object tuple(@Nullable Object[] fields);

  /** Whether tuples hash and serialize as in Scala 2.12. */
  public abstract boolean hasOldTuples();

  /** Null unless taking the class apart gives what its serializer would deliver. */
  public abstract @Nullable Composite compositeOf(Class<?> type);

  /** For one of Scala's big numbers that equals a boxed primitive, that one. Otherwise null. */
  public abstract @Nullable Object primitiveOf(@Nullable Object value);

  /** What stands for a value in an object file, which Spark must be able to read. */
  public abstract Object portable(Object value);

  /** Converts what a method of Weft's returns to the type that Spark declares for it. */
  public abstract @Nullable Object toScala(@Nullable Object value, Class<?> declared);

  /** Converts an argument for a method of Weft's. */
  public abstract @Nullable Object toWeft(@Nullable Object value);
}
