package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Immutables;
import dev.weft.core.Unchecked;
import dev.weft.reflect.ClassLayout;
import dev.weft.reflect.Equality;
import dev.weft.reflect.Form;
import dev.weft.reflect.Parts;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** Copies of one object that share its parts, and what has happened to the object since. */
@SuppressWarnings("ReferenceEquality") // Parts are compared by identity.
public final class ShallowCopies {
  /** How an object differs from an earlier copy of it. */
  public enum Change {
    NONE,
    /** A collection has gained elements, or a field that was null is set. Nothing is gone. */
    ADDITION,
    LOSS
  }

  private static final ClassValue<ObjectInstantiator<?>> BLANKS =
      new ClassValue<>() {
        @Override
        protected ObjectInstantiator<?> computeValue(Class<?> type) {
          return new StdInstantiatorStrategy().newInstantiatorOf(type);
        }
      };

  /** What it costs to copy through the codec, in elements. */
  private static final long ROUND_TRIP = 4096;

  private ShallowCopies() {}

  /** Whether an instance's own content can change, whatever its parts do. */
  public static boolean canChange(ClassLayout layout) {
    return switch (layout.form) {
      case VALUE, OPAQUE, RECORD -> false;
      case OBJECT -> !layout.state.isEmpty() || layout.hasJdkFields;
      case COLLECTION, MAP -> Container.of(layout.type) != null || Wrapper.of(layout.type) == null;
      default -> true;
    };
  }

  /** How many elements a copy has to take. */
  public static long costOf(Object value, ClassLayout layout) {
    return switch (layout.form) {
      case PRIMITIVE_ARRAY, OBJECT_ARRAY -> Array.getLength(value);
      case COLLECTION, MAP ->
          8L * Parts.sizeOf(value) + (Container.of(layout.type) == null ? ROUND_TRIP : 0);
      case OBJECT -> layout.hasJdkFields ? ROUND_TRIP : 0;
      case BUFFER ->
          value instanceof CharSequence text
              ? text.length()
              : value instanceof Buffer buffer ? buffer.capacity() : ((BitSet) value).size() / 64;
      default -> 0;
    };
  }

  /**
   * Returns null for what cannot be copied, and the object itself for what is made from its parts.
   */
  public static @Nullable Object of(Object value, ClassLayout layout, Codec codec) {
    if (layout.type.isArray()) {
      int length = Array.getLength(value);
      Object copy = Array.newInstance(layout.type.getComponentType(), length);
      System.arraycopy(value, 0, copy, 0, length);
      return copy;
    }
    if (layout.form == Form.OBJECT
        && layout.open
        && !layout.hasJdkFields
        && !layout.type.isHidden()) {
      return ofFields(value, layout);
    }
    Container container = Container.of(layout.type);
    if (container != null && !(value instanceof StreamedCollection)) {
      Object copy = container.create(Parts.sizeOf(value), Container.comparatorOf(value), true);
      addAll(container, value, copy);
      return copy;
    }
    return canChange(layout) ? ofClosed(value, codec) : value;
  }

  /** For a class whose fields are all within reach. */
  public static Object ofFields(Object value, ClassLayout layout) {
    Object copy = BLANKS.get(layout.type).newInstance();
    copyFields(layout.fields, value, copy);
    return copy;
  }

  private static void addAll(Container container, Object from, Object to) {
    if (from instanceof Map<?, ?> map) {
      map.forEach((key, value) -> container.add(to, 0, key, value));
    } else {
      int index = 0;
      for (Object element : (Collection<?>) from) {
        container.add(to, index++, element, null);
      }
    }
  }

  private static void copyFields(List<Field> fields, Object from, Object to) {
    try {
      for (int i = 0; i < fields.size(); i++) {
        Field field = fields.get(i);
        if (field.getType() == int.class) {
          field.setInt(to, field.getInt(from));
        } else if (field.getType() == long.class) {
          field.setLong(to, field.getLong(from));
        } else {
          field.set(to, field.get(from));
        }
      }
    } catch (IllegalAccessException e) {
      throw Unchecked.rethrow(e);
    }
  }

  /** For classes whose fields are out of reach, and which are therefore copied with their parts. */
  @SuppressWarnings("UnnecessaryStringBuilder") // The copy must be of the same class.
  private static @Nullable Object ofClosed(Object value, Codec codec) {
    if (value instanceof StringBuilder text) {
      return new StringBuilder(text);
    }
    if (value instanceof ByteBuffer buffer) {
      ByteBuffer copy = ByteBuffer.allocate(buffer.capacity()).put(buffer.duplicate().clear());
      return copy.limit(buffer.limit()).position(buffer.position()).order(buffer.order());
    }
    try {
      return codec.fromBytes(codec.toBytes(value));
    } catch (Exception | LinkageError notSerializable) {
      return null;
    }
  }

  /** Gives an array, a collection or an object with fields the content of its copy again. */
  public static void writeBack(Object copy, Object value) {
    ClassLayout layout = ClassLayout.of(value.getClass());
    if (layout.type.isArray()) {
      System.arraycopy(copy, 0, value, 0, Array.getLength(copy));
    } else if (layout.form == Form.MAP) {
      Unchecked.<Map<Object, Object>>cast(value).clear();
      Unchecked.<Map<Object, Object>>cast(value).putAll(cast(copy));
    } else if (layout.form == Form.COLLECTION
        && Container.of(layout.type) != Container.FIXED_LIST) {
      Unchecked.<Collection<Object>>cast(value).clear();
      Unchecked.<Collection<Object>>cast(value).addAll(cast(copy));
    } else {
      copyFields(layout.state, copy, value);
    }
  }

  public static Change compare(Object copy, Object value, ClassLayout layout) {
    if (layout.form == Form.PRIMITIVE_ARRAY) {
      return lossUnless(Objects.deepEquals(copy, value));
    }
    if (layout.form == Form.OBJECT && !layout.hasJdkFields) {
      return compareFields(copy, value, layout);
    }
    if (layout.form == Form.OBJECT || layout.form == Form.BUFFER) {
      return layout.equality() == Equality.IDENTITY
          ? lossUnless(!layout.hasOwnText() || copy.toString().equals(value.toString()))
          : lossUnless(copy.equals(value));
    }
    // A collection that was copied with its parts can only be asked.
    boolean shallow = layout.form == Form.OBJECT_ARRAY || Container.of(layout.type) != null;
    List<Object> before = elementsOf(copy, layout);
    List<Object> now = elementsOf(value, layout);
    boolean inOrder =
        value instanceof List || value instanceof Object[] || before.size() == now.size();
    int kept = 0;
    for (int i = 0; i < now.size() && kept < before.size(); i++) {
      Object earlier = before.get(kept);
      if (isSame(earlier, now.get(i)) || (!shallow && !Immutables.isValue(earlier))) {
        kept++;
      } else if (inOrder) {
        break;
      }
    }
    if (kept < before.size()) {
      // A hash table may only have another order.
      boolean holdsAll =
          value instanceof Map<?, ?> map
              ? map.entrySet().containsAll(((Map<?, ?>) copy).entrySet())
              : value instanceof Set<?> set && set.containsAll((Collection<?>) copy);
      if (!holdsAll) {
        return Change.LOSS;
      }
    }
    return now.size() == before.size() ? Change.NONE : Change.ADDITION;
  }

  private static List<Object> elementsOf(Object container, ClassLayout layout) {
    List<Object> elements = new ArrayList<>();
    Parts.visitElements(container, layout, elements::add);
    return elements;
  }

  private static Change compareFields(Object copy, Object value, ClassLayout layout) {
    Change change = Change.NONE;
    for (Field field : layout.state) {
      Object before = ClassLayout.read(field, copy);
      if (!isSame(before, ClassLayout.read(field, value))) {
        // A constant may work out its hash code late.
        boolean fillsIn =
            before == null
                || (Integer.valueOf(0).equals(before) && field.getName().startsWith("hash"));
        if (!fillsIn) {
          return Change.LOSS;
        }
        change = Change.ADDITION;
      }
    }
    return change;
  }

  private static boolean isSame(@Nullable Object before, @Nullable Object now) {
    return before == now || (before != null && Immutables.isScalar(before) && before.equals(now));
  }

  private static Change lossUnless(boolean same) {
    return same ? Change.NONE : Change.LOSS;
  }
}
