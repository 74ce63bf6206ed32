package dev.weft.compat;

import static java.util.Objects.requireNonNull;

import dev.weft.conf.UsageException;
import dev.weft.core.Dialect;
import org.jspecify.annotations.Nullable;

/** What rewritten classes call at run time. */
public final class Linkage {
  private Linkage() {}

  /** Stands before each use of something that Weft lacks. */
  @SuppressWarnings("DoNotCallSuggester")
  public static void refuse(String message) {
    throw new UsageException(message);
  }

  /** See {@link Dialect#toScala}. */
  public static @Nullable Object toScala(@Nullable Object value, Class<?> declared) {
    return requireNonNull(Dialect.get()).toScala(value, declared);
  }

  /** See {@link Dialect#toWeft}. */
  public static @Nullable Object toWeft(@Nullable Object value) {
    return requireNonNull(Dialect.get()).toWeft(value);
  }

  /** Stands in for {@link Class#forName(String, boolean, ClassLoader)}. */
  public static Class<?> forName(String name, boolean initialize, @Nullable ClassLoader loader)
      throws ClassNotFoundException {
    return Class.forName(SparkNames.toLoaded(name), initialize, loader);
  }

  /**
   * Whether a serialized method reference is to a method of one of Weft's classes. It names the
   * class that declares the method, which in Weft may be a supertype of the one that does in Spark.
   */
  public static boolean inherits(String declaringClass, String weftClass)
      throws ClassNotFoundException {
    return declaringClass.equals(weftClass)
        || ((declaringClass.startsWith("dev/weft/") || declaringClass.startsWith("java/"))
            && load(declaringClass).isAssignableFrom(load(weftClass)));
  }

  private static Class<?> load(String internalName) throws ClassNotFoundException {
    return Class.forName(internalName.replace('/', '.'), false, Linkage.class.getClassLoader());
  }

  /** Whether a class only stands in for one of Spark's that Weft lacks. */
  public static boolean isStandIn(Class<?> type) {
    return type.getName().startsWith(StandIns.PREFIX);
  }

  /** Says that Weft lacks a class or member, given by its name in Spark. */
  static String lacks(String name) {
    if (name.startsWith("org.apache.spark.sql.")) {
      return "Weft has no SQL, so "
          + name
          + " is not available. Use RDDs, starting from a SparkContext, or run this program"
          + " on Spark.";
    }
    return "Weft does not have "
        + name
        + ". It runs the RDD API; docs/spark-compatibility.md lists what is left out."
        + (Dialect.get() == null
            ? " If this is part of Scala or of the Scala API, for which Weft saw no need,"
                + " set weft.scala.version=2.13 (or 2.12), with --conf or -D."
            : "");
  }
}
