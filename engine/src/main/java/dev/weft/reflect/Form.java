package dev.weft.reflect;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.Buffer;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.Collection;
import java.util.Currency;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/** What the instances of a class are made of. */
public enum Form {
  /** Never changes, and holds nothing that does: boxed numbers, strings, enums, dates. */
  VALUE,
  /** Belongs to the process and not to a record, so nothing looks inside. */
  OPAQUE,
  PRIMITIVE_ARRAY,
  OBJECT_ARRAY,
  /** The JDK's wrappers of a primitive array: string builders, bit sets and NIO buffers. */
  BUFFER,
  /** One of the JDK's collections or a subclass, which is read through its iterator. */
  COLLECTION,
  /** One of the JDK's maps or a subclass. */
  MAP,
  RECORD,
  OBJECT;

  private static final Set<Class<?>> VALUES =
      Set.of(
          String.class,
          Long.class,
          Integer.class,
          Double.class,
          Float.class,
          Short.class,
          Byte.class,
          Character.class,
          Boolean.class,
          BigDecimal.class,
          BigInteger.class,
          UUID.class,
          URI.class,
          Locale.class,
          Currency.class);

  static Form of(Class<?> type) {
    if (type.isArray()) {
      return type.getComponentType().isPrimitive() ? PRIMITIVE_ARRAY : OBJECT_ARRAY;
    }
    if (VALUES.contains(type)
        || Enum.class.isAssignableFrom(type)
        || ZoneId.class.isAssignableFrom(type)
        || (type.getPackageName().equals("java.time") && !Throwable.class.isAssignableFrom(type))) {
      return VALUE;
    }
    if (ScalaClasses.isSingleton(type)
        || isAnyOf(type, Class.class, ClassLoader.class, Thread.class, ThreadGroup.class)
        || isAnyOf(type, Module.class, Charset.class, Pattern.class)
        || type.getPackageName().startsWith("java.lang.ref")) {
      return OPAQUE;
    }
    if (isAnyOf(type, StringBuilder.class, StringBuffer.class, Buffer.class, BitSet.class)) {
      return BUFFER;
    }
    if (isAnyOf(type, Collection.class, Map.class) && extendsJdkImplementation(type)) {
      return Map.class.isAssignableFrom(type) ? MAP : COLLECTION;
    }
    return type.isRecord() ? RECORD : OBJECT;
  }

  private static boolean isAnyOf(Class<?> type, Class<?>... kinds) {
    for (Class<?> kind : kinds) {
      if (kind.isAssignableFrom(type)) {
        return true;
      }
    }
    return false;
  }

  /** A class that only builds on AbstractList or its kin keeps its elements in its own fields. */
  private static boolean extendsJdkImplementation(Class<?> type) {
    Class<?> base = type;
    while (base != null && !ClassLayout.isJdk(base)) {
      base = base.getSuperclass();
    }
    return base != null
        && isAnyOf(base, Collection.class, Map.class)
        && (base == type || !base.getName().startsWith("java.util.Abstract"));
  }
}
