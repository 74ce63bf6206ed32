package dev.weft.core;

import static dev.weft.core.Unchecked.cast;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How keys hash, match and order. It is Java's way, except that arrays go by content and enums by
 * name, so that every process agrees.
 */
@Internal
public final class Keys {
  /** The fields of a record that keeps the generated equals and hashCode; otherwise empty. */
  private static final ClassValue<List<Field>> VALUE_FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          try {
            return valueFieldsOf(type);
          } catch (ReflectiveOperationException e) {
            throw new LinkageError("Cannot inspect " + type.getName(), e);
          }
        }
      };

  private Keys() {}

  /** Whether two instances are equal exactly when their fields are. */
  public static boolean isValueRecord(Class<?> type) {
    return !VALUE_FIELDS.get(type).isEmpty();
  }

  public static int hash(@Nullable Object key) {
    if (key instanceof String text) {
      return text.hashCode();
    }
    if (key instanceof Long number) {
      return number.hashCode();
    }
    if (key instanceof Integer number) {
      return number;
    }
    return key == null ? 0 : hashOfComposite(key);
  }

  private static int hashOfComposite(Object key) {
    if (key instanceof Product tuple) {
      return tuple.hash(true);
    }
    if (key instanceof Enum<?> constant) {
      return constant.name().hashCode();
    }
    if (key instanceof Record && isValueRecord(key.getClass())) {
      return hashInOrder(0, partsOf(key));
    }
    if (key instanceof Object[] || key instanceof List) {
      return hashInOrder(1, partsOf(key));
    }
    if (key.getClass().isArray()) {
      // The wrapper lets one call cover every primitive array type; it adds 31.
      return Arrays.deepHashCode(new Object[] {key}) - 31;
    }
    if (key instanceof Set<?> set) {
      return set.stream().mapToInt(Keys::hash).sum();
    }
    if (key instanceof Map<?, ?> map) {
      return map.entrySet().stream().mapToInt(e -> hash(e.getKey()) ^ hash(e.getValue())).sum();
    }
    return key instanceof Optional<?> optional ? hash(optional.orNull()) : key.hashCode();
  }

  private static int hashInOrder(int start, List<?> parts) {
    int hash = start;
    for (Object part : parts) {
      hash = 31 * hash + hash(part);
    }
    return hash;
  }

  public static boolean equal(@Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return a == null && b == null;
    }
    boolean sameComposite =
        a.getClass() == b.getClass()
            && (a instanceof Product || (a instanceof Record && isValueRecord(a.getClass())));
    if (!sameComposite
        && !(a instanceof List && b instanceof List)
        && !(a instanceof Object[] && b instanceof Object[])) {
      return Objects.deepEquals(a, b);
    }
    Iterator<?> left = partsOf(a).iterator();
    Iterator<?> right = partsOf(b).iterator();
    while (left.hasNext() && right.hasNext()) {
      if (!equal(left.next(), right.next())) {
        return false;
      }
    }
    return left.hasNext() == right.hasNext();
  }

  /** The natural order, with null first and byte arrays as unsigned strings. */
  public static int compare(@Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return Boolean.compare(a != null, b != null);
    }
    if (a instanceof byte[] left && b instanceof byte[] right) {
      return Arrays.compareUnsigned(left, right);
    }
    Comparable<Object> comparable = cast(a);
    return comparable.compareTo(b);
  }

  private static List<?> partsOf(Object composite) {
    if (composite instanceof List<?> list) {
      return list;
    }
    if (composite instanceof Object[] array) {
      return Arrays.asList(array);
    }
    List<@Nullable Object> parts = new ArrayList<>();
    if (composite instanceof Product tuple) {
      for (int i = 0; i < tuple.productArity(); i++) {
        parts.add(tuple.productElement(i));
      }
      return parts;
    }
    try {
      for (Field field : VALUE_FIELDS.get(composite.getClass())) {
        parts.add(field.get(composite));
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot read " + composite.getClass().getName(), e);
    }
    return parts;
  }

  private static List<Field> valueFieldsOf(Class<?> type) throws ReflectiveOperationException {
    // The compiler marks the methods that it generates as final, and people do not.
    if (!type.isRecord()
        || !Modifier.isFinal(type.getMethod("hashCode").getModifiers())
        || !Modifier.isFinal(type.getMethod("equals", Object.class).getModifiers())) {
      return List.of();
    }
    List<Field> fields = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      Field field = type.getDeclaredField(component.getName());
      if (!field.trySetAccessible()) {
        return List.of();
      }
      fields.add(field);
    }
    return fields;
  }
}
