package dev.weft.operator;

import static java.util.Objects.requireNonNull;

import dev.weft.codec.PartReplacer;
import dev.weft.core.Immutables;
import dev.weft.core.Optional;
import dev.weft.core.Product;
import dev.weft.reflect.ClassLayout;
import dev.weft.reflect.Form;
import dev.weft.reflect.Parts;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * The objects near the surface of one emitted record. A {@link ReuseWatch} refills a few of these.
 */
@SuppressWarnings("ReferenceEquality") // Identities are what it tracks.
final class Emission {
  private static final int MAX_PARTS = 32;
  private static final int MAX_ELEMENTS = 24;

  /** One of the objects, and the way to it. */
  static final class Part {
    Object value = Part.class;
    ClassLayout layout = ClassLayout.of(Object.class);
    @Nullable Part owner;

    /** A shallow copy of the object as it was emitted, if one was taken. */
    @Nullable Object snapshot;

    /** Whether it was also in one of the records just before. */
    boolean repeated;

    /** Tuples, arrays and collections only carry their parts. */
    private boolean isCarrier() {
      return (layout.form != Form.OBJECT && layout.form != Form.RECORD)
          || value instanceof Product
          || value instanceof Optional;
    }

    /** Whether it hangs from an object that is made anew for each record. */
    boolean isBelowNewObject() {
      return owner != null && ((!owner.repeated && !owner.isCarrier()) || owner.isBelowNewObject());
    }

    boolean isWithinRepeatedRecord() {
      return owner == null || (owner.repeated && owner.isWithinRepeatedRecord());
    }

    /** Hadoop's programs reuse these as a matter of course. */
    boolean isWithinWritable() {
      return layout.inherits("org.apache.hadoop.io.Writable")
          || (owner != null && owner.isWithinWritable());
    }

    boolean isBelowRepeated() {
      return owner != null && (owner.repeated || owner.isBelowRepeated());
    }
  }

  private final @Nullable Part[] parts = new Part[MAX_PARTS];

  /** The parts' objects again, side by side for searching. */
  private final @Nullable Object[] values = new Object[MAX_PARTS];

  private int count;
  private int elementsLeft;

  /** What the operator made of the record. */
  @Nullable Object result;

  int count() {
    return count;
  }

  Part get(int index) {
    return requireNonNull(parts[index]);
  }

  @Nullable Part find(Object value) {
    for (int i = 0; i < count; i++) {
      if (values[i] == value) {
        return parts[i];
      }
    }
    return null;
  }

  boolean holdsItsResult() {
    return result != null && find(result) != null;
  }

  void clear() {
    for (int i = 0; i < count; i++) {
      values[i] = null;
      get(i).value = Part.class;
      get(i).snapshot = null;
    }
    count = 0;
    result = null;
  }

  /** Takes the record and its parts, the nearest first. */
  void fill(Object record) {
    clear();
    add(record, null);
    for (int i = 0; i < count && count < MAX_PARTS; i++) {
      addPartsOf(get(i));
    }
  }

  private void addPartsOf(Part part) {
    ClassLayout layout = part.layout;
    for (int i = 0; i < layout.references.size(); i++) {
      Field field = layout.references.get(i);
      if (!layout.hasJdkFields && PartReplacer.isContent(field)) {
        add(ClassLayout.read(field, part.value), part);
      }
    }
    Object backing = layout.backing == null ? null : ClassLayout.read(layout.backing, part.value);
    if (backing != null && !(backing instanceof Object[])) {
      add(backing, part);
    } else if (layout.form == Form.OBJECT_ARRAY
        || layout.form == Form.COLLECTION
        || layout.form == Form.MAP) {
      elementsLeft = MAX_ELEMENTS;
      Parts.visitElements(
          part.value,
          layout,
          element -> {
            add(element, part);
            return --elementsLeft > 0;
          });
    }
  }

  private void add(@Nullable Object value, @Nullable Part owner) {
    if (value == null || count == MAX_PARTS || Immutables.isScalar(value)) {
      return;
    }
    if (parts[count] == null) {
      parts[count] = new Part();
    }
    Part part = get(count);
    if (part.layout.type != value.getClass()) {
      part.layout = ClassLayout.of(value.getClass());
    }
    if (part.layout.form != Form.VALUE
        && part.layout.form != Form.OPAQUE
        && !part.layout.isScalaCollection
        && find(value) == null) {
      values[count++] = value;
      part.value = value;
      part.owner = owner;
      part.repeated = false;
    }
  }
}
