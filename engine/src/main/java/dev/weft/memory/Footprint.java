package dev.weft.memory;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Estimates the heap that an object holds, from a sample of its parts. */
public final class Footprint {
  private static final int SAMPLE = 16;
  private static final int MAX_VISITS = 2000;
  private static final int HEADER = 16;

  /** A guess for what a JDK class holds behind fields that cannot be read. */
  private static final int CLOSED_FIELD = 32;

  private record Layout(long shallowBytes, List<Field> references) {}

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return layoutOf(type);
        }
      };

  private final Set<Object> visited = Collections.newSetFromMap(new IdentityHashMap<>());

  private final boolean withTransient;

  private Footprint(boolean withTransient) {
    this.withTransient = withTransient;
  }

  /** The heap that it will hold once it has been serialized and read back. */
  public static long ofCopy(@Nullable Object value) {
    return new Footprint(false).measure(value);
  }

  public static long of(@Nullable Object value) {
    return new Footprint(true).measure(value);
  }

  /** The heap that the first {@code count} elements hold. */
  public static long ofElements(@Nullable Object[] elements, int count) {
    return new Footprint(true).sample(Arrays.asList(elements).subList(0, count));
  }

  private long measure(@Nullable Object value) {
    if (value == null || value instanceof Enum || value instanceof Class) {
      return 0;
    }
    if (value instanceof String text) {
      boolean wide = !text.isEmpty() && text.charAt(text.length() / 2) > 0xff;
      return 44 + (long) text.length() * (wide ? 2 : 1);
    }
    if (value instanceof Long || value instanceof Double) {
      return 24;
    }
    if (value instanceof ClassLoader || value instanceof Thread || !visited.add(value)) {
      return 0;
    }
    if (value instanceof Object[] array) {
      return HEADER + 4L * array.length + sample(Arrays.asList(array));
    }
    if (value.getClass().isArray()) {
      return HEADER + Array.getLength(value) * widthOf(value.getClass().getComponentType());
    }
    boolean fromJdk = value.getClass().getClassLoader() == null;
    if (value instanceof CharSequence text && fromJdk) {
      return 44 + 2L * text.length();
    }
    if (value instanceof BitSet bits) {
      return 44L + bits.size() / 8;
    }
    if (value instanceof Map<?, ?> map && fromJdk) {
      return 64 + 44L * map.size() + sample(map.keySet()) + sample(map.values());
    }
    if (value instanceof Collection<?> collection && fromJdk) {
      return 40 + (value instanceof ArrayList ? 5L : 40L) * collection.size() + sample(collection);
    }
    Layout layout = LAYOUTS.get(value.getClass());
    long bytes = layout.shallowBytes();
    try {
      for (Field field : layout.references()) {
        if (withTransient || !Modifier.isTransient(field.getModifiers())) {
          bytes += visited.size() < MAX_VISITS ? measure(field.get(value)) : CLOSED_FIELD;
        }
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot read " + value.getClass().getName(), e);
    }
    return bytes;
  }

  private long sample(Collection<?> elements) {
    int size = elements.size();
    if (size == 0) {
      return 0;
    }
    int count = Math.min(size, visited.size() < MAX_VISITS ? SAMPLE : 1);
    List<?> list = elements instanceof java.util.RandomAccess ? (List<?>) elements : null;
    Iterator<?> inOrder = elements.iterator();
    long first = 0;
    long others = 0;
    for (int i = 0; i < count; i++) {
      long bytes =
          measure(list != null ? list.get((int) ((long) i * size / count)) : inOrder.next());
      first += i == 0 ? bytes : 0;
      others += i == 0 ? 0 : bytes;
    }
    // What the elements share is met with the first, and must not be multiplied.
    return count == 1 ? first * size : first + others * (size - 1) / (count - 1);
  }

  private static Layout layoutOf(Class<?> type) {
    long bytes = 12;
    List<Field> references = new ArrayList<>();
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers())) {
          continue;
        }
        bytes += widthOf(field.getType());
        if (field.getType().isPrimitive()) {
          continue;
        }
        if (field.trySetAccessible()) {
          references.add(field);
        } else {
          bytes += CLOSED_FIELD;
        }
      }
    }
    return new Layout((bytes + 7) & ~7, references);
  }

  private static long widthOf(Class<?> type) {
    if (type == long.class || type == double.class) {
      return 8;
    }
    if (type == byte.class || type == boolean.class) {
      return 1;
    }
    return type == char.class || type == short.class ? 2 : 4;
  }
}
