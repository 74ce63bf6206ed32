package dev.weft.core;

import static dev.weft.core.Unchecked.cast;

import org.jspecify.annotations.Nullable;

/** Makes the tuples that the engine hands to programs: Scala's where there is a {@link Dialect}. */
@Internal
public final class Tuples {
  private static final String WEFTS = "dev.weft.core.Tuple";
  private static final String SCALAS = "scala.Tuple";

  private Tuples() {}

  public static <A, B> Tuple2<A, B> pair(A first, B second) {
    Dialect dialect = Dialect.get();
    return dialect == null ? new Tuple2<>(first, second) : cast(dialect.pair(first, second));
  }

  /** Builds the tuple that has these fields. */
  public static Product of(@Nullable Object[] fields) {
    Dialect dialect = Dialect.get();
    return dialect == null ? wefts(fields) : (Product) dialect.tuple(fields);
  }

  private static Product wefts(@Nullable Object[] fields) {
    Object[] v = cast(fields);
    return switch (v.length) {
      case 2 -> new Tuple2<>(v[0], v[1]);
      case 3 -> new Tuple3<>(v[0], v[1], v[2]);
      case 4 -> new Tuple4<>(v[0], v[1], v[2], v[3]);
      case 5 -> new Tuple5<>(v[0], v[1], v[2], v[3], v[4]);
      case 6 -> new Tuple6<>(v[0], v[1], v[2], v[3], v[4], v[5]);
      case 7 -> new Tuple7<>(v[0], v[1], v[2], v[3], v[4], v[5], v[6]);
      case 8 -> new Tuple8<>(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]);
      case 9 -> new Tuple9<>(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]);
      default -> throw new IllegalArgumentException("No tuple has " + v.length + " fields");
    };
  }

  /** Turns one of Scala's tuples into Weft's, for a stream that other processes will read. */
  public static Object toStored(Object value) {
    return Dialect.get() != null && value instanceof Product tuple && tuple.plain()
        ? wefts(fieldsOf(tuple))
        : value;
  }

  /** Turns a tuple from a stream that another process wrote into this process's kind. */
  public static Object fromStored(Object value) {
    return Dialect.get() != null && value instanceof Product tuple && tuple.plain()
        ? of(fieldsOf(tuple))
        : value;
  }

  private static @Nullable Object[] fieldsOf(Product tuple) {
    @Nullable Object[] fields = new Object[tuple.productArity()];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = tuple.productElement(i);
    }
    return fields;
  }

  /** The name under which a class is stored, so that it does not depend on having Scala. */
  public static String storedName(Class<?> type) {
    return rename(type.getName(), SCALAS, WEFTS);
  }

  /** The name in this process of a class that was stored. */
  public static String loadedName(String stored) {
    return Dialect.get() == null ? stored : rename(stored, WEFTS, SCALAS);
  }

  /** Renames a tuple of 2 to 9 fields, or an array of them. */
  private static String rename(String name, String from, String to) {
    int start = name.startsWith("[") ? name.indexOf('L') + 1 : 0;
    int digit = start + from.length();
    boolean isTuple =
        name.startsWith(from, start)
            && name.length() == digit + (start == 0 ? 1 : 2)
            && name.charAt(digit) >= '2'
            && name.charAt(digit) <= '9';
    return isTuple ? name.substring(0, start) + to + name.substring(digit) : name;
  }
}
