package dev.weft.compat;

import static java.util.Objects.requireNonNull;

import dev.weft.core.Dialect;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Names the artifact to add for a class that Spark provides and Weft does not. */
public final class MissingLibraries {
  private static final Properties ARTIFACTS = new Properties();

  static {
    try (InputStream in =
        requireNonNull(MissingLibraries.class.getResourceAsStream("spark-libraries.properties"))) {
      ARTIFACTS.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private MissingLibraries() {}

  /** The Maven coordinates of the library that holds a class, if it is one of those. */
  public static @Nullable String artifactOf(String className) {
    for (int end = className.length(); end > 0; end = className.lastIndexOf('.', end - 1)) {
      String artifact = ARTIFACTS.getProperty(className.substring(0, end));
      if (artifact != null) {
        Dialect dialect = Dialect.get();
        return dialect != null && dialect.hasOldTuples()
            ? artifact.replace("_2.13", "_2.12")
            : artifact;
      }
    }
    return null;
  }

  /**
   * The JVM makes this the cause of its NoClassDefFoundError. A loader must not throw that error
   * itself, since libraries probe for optional classes and catch only the exception.
   */
  static ClassNotFoundException withAdvice(String className, ClassNotFoundException plain) {
    String advice = advice(className);
    return advice == null ? plain : new ClassNotFoundException(advice);
  }

  /** The missing class and the way out, as the end of a sentence. */
  public static String explain(NoClassDefFoundError error) {
    String name = String.valueOf(error.getMessage());
    return Objects.requireNonNullElse(
        advice(name.replace('/', '.')),
        name + ", which is not in the application's jars. Add its jar with --jars.");
  }

  private static @Nullable String advice(String className) {
    String artifact = artifactOf(className);
    if (artifact == null) {
      return null;
    }
    // --packages leaves Spark's own artifacts out.
    if (artifact.startsWith("org.apache.spark:")) {
      return className
          + ", which is in Spark's private copy of a library. Import the library under its own"
          + " name, or give --jars the jar of "
          + artifact
          + ".";
    }
    return className
        + ", which is in a library that Weft does not ship. Add it with --packages "
        + artifact
        + ", or pack it into the application's jar.";
  }
}
