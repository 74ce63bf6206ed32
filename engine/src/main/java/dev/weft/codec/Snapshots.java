package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Product;
import dev.weft.core.Unchecked;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Copies values that an operator keeps as objects, since the function that emitted one may change
 * and emit it again. What cannot change, or cannot be copied, is shared. For one thread.
 */
public final class Snapshots {
  private final Codec codec;
  private final Seen seen = new Seen();
  private final List<Object> copies = new ArrayList<>();

  public Snapshots(Codec codec) {
    this.codec = codec;
  }

  /** Whether it is a boxed primitive, a string or an enum. */
  public static boolean isScalar(Object value) {
    return value instanceof Long
        || value instanceof Integer
        || value instanceof Double
        || value instanceof String
        || value instanceof Enum
        || value instanceof Boolean
        || value instanceof Float
        || value instanceof Short
        || value instanceof Byte
        || value instanceof Character;
  }

  public @Nullable Object of(@Nullable Object value) {
    if (isImmutable(value)) {
      return value;
    }
    seen.clear();
    copies.clear();
    try {
      return copy(value);
    } catch (ReflectiveOperationException e) {
      throw Unchecked.rethrow(e);
    }
  }

  private static boolean isImmutable(@Nullable Object value) {
    if (value instanceof Product tuple) {
      for (int i = 0; i < tuple.productArity(); i++) {
        if (!isImmutable(tuple.productElement(i))) {
          return false;
        }
      }
      return true;
    }
    return value == null
        || isScalar(value)
        || value instanceof BigDecimal
        || value instanceof BigInteger;
  }

  private @Nullable Object copy(@Nullable Object value) throws ReflectiveOperationException {
    if (value == null || isImmutable(value) || value instanceof StreamedCollection) {
      return value;
    }
    if (value instanceof Product tuple) {
      @Nullable Object[] fields = new Object[tuple.productArity()];
      for (int i = 0; i < fields.length; i++) {
        fields[i] = copy(tuple.productElement(i));
      }
      return Product.of(fields);
    }
    int earlier = seen.visit(value);
    if (earlier >= 0) {
      return copies.get(earlier);
    }
    int number = copies.size();
    copies.add(value);
    if (value.getClass().isArray()) {
      return copyArray(value, number);
    }
    Shape shape = codec.shapeOf(value.getClass());
    if (shape.container != null) {
      return copyContainer(shape.container, value, number);
    }
    if (shape.kind == Shape.Kind.RECORD) {
      return keep(number, copyRecord(shape, value));
    }
    if (shape.allFields == null || value instanceof Record) {
      return keep(number, copyClosed(shape, value));
    }
    Object copy = keep(number, shape.newBlank());
    for (Field field : shape.allFields) {
      Object content = field.get(value);
      field.set(copy, Modifier.isTransient(field.getModifiers()) ? content : copy(content));
    }
    return copy;
  }

  private Object keep(int number, Object copy) {
    copies.set(number, copy);
    return copy;
  }

  private Object copyArray(Object array, int number) throws ReflectiveOperationException {
    int length = Array.getLength(array);
    Object copy = keep(number, Array.newInstance(array.getClass().getComponentType(), length));
    System.arraycopy(array, 0, copy, 0, length);
    if (copy instanceof Object[] elements) {
      for (int i = 0; i < length; i++) {
        elements[i] = cast(copy(elements[i]));
      }
    }
    return copy;
  }

  private Object copyContainer(Container container, Object value, int number)
      throws ReflectiveOperationException {
    if (value instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> copy =
          cast(keep(number, container.create(map.size(), Container.comparatorOf(value))));
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        copy.put(copy(entry.getKey()), copy(entry.getValue()));
      }
      return copy;
    }
    Collection<?> collection = (Collection<?>) value;
    Object copy = keep(number, container.create(collection.size(), Container.comparatorOf(value)));
    int index = 0;
    for (Object element : collection) {
      container.add(copy, index++, copy(element));
    }
    return copy;
  }

  @SuppressWarnings("ReferenceEquality") // A field that was not copied cannot change.
  private Object copyRecord(Shape shape, Object value) throws ReflectiveOperationException {
    @Nullable Object[] components = new Object[shape.fields.length];
    boolean changed = false;
    for (int i = 0; i < components.length; i++) {
      Object component = shape.fields[i].get(value);
      components[i] = copy(component);
      changed |= components[i] != component;
    }
    return changed ? shape.newRecord(components) : value;
  }

  /** Classes whose fields are out of reach. */
  @SuppressWarnings("UnnecessaryStringBuilder") // The copy must be of the same class.
  private Object copyClosed(Shape shape, Object value) {
    if (value instanceof StringBuilder text) {
      return new StringBuilder(text);
    }
    String name = shape.type.getName();
    boolean shared =
        shape.kind == Shape.Kind.UNSERIALIZABLE
            || name.startsWith("java.time.")
            || name.startsWith("java.util.ImmutableCollections")
            || value instanceof UUID;
    if (shared) {
      return value;
    }
    try {
      return codec.fromBytes(codec.toBytes(value));
    } catch (Exception e) {
      // A value that is only aggregated never has to be serializable.
      return value;
    }
  }
}
