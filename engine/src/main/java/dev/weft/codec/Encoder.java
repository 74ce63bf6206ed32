package dev.weft.codec;

import static java.util.Objects.requireNonNull;

import dev.weft.core.Keys;
import dev.weft.core.Product;
import dev.weft.core.Unchecked;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes values; {@link Tag} has the format. For one thread. */
public final class Encoder {
  private final Codec codec;
  private final @Nullable List<Object> pinned;
  private final Seen seen = new Seen();
  private final Set<Shape> listed = new HashSet<>();
  private final Bytes classNames = new Bytes(0);
  private @Nullable Shape lastShape;
  private @Nullable Shape lastListed;
  private boolean writingExactKey;
  private boolean lostFields;

  /** Written as a reference to the value, which stays on the heap. */
  public record Pinned(Object value) {}

  public Encoder(Codec codec) {
    this(codec, null);
  }

  /**
   * For bytes that stay within a task, where records need not be serializable.
   *
   * @param pinned takes the objects that are not, and must be given to the decoder too
   */
  public Encoder(Codec codec, @Nullable List<Object> pinned) {
    this.codec = codec;
    this.pinned = pinned;
  }

  public void write(@Nullable Object value, Bytes out) {
    if (value instanceof Long number) {
      writeWhole(Tag.LONG, number, out);
    } else if (value instanceof String text) {
      writeString(text, out);
    } else if (value instanceof Integer number) {
      writeWhole(Tag.INT, number, out);
    } else if (value instanceof Double number) {
      writeDouble(number, out);
    } else {
      seen.clear();
      writeAny(value, out);
    }
  }

  /** Writes a key, and says whether it is exact: equal to another just when their bytes are. */
  public boolean writeKey(@Nullable Object key, Bytes out) {
    if (key instanceof String text) {
      writeString(text, out);
      return true;
    }
    if (key instanceof Long number) {
      writeWhole(Tag.LONG, number, out);
      return true;
    }
    boolean exact = isExact(key);
    writingExactKey = exact;
    write(key, out);
    writingExactKey = false;
    return exact;
  }

  /** Whether a transient or inherited field was left out since this was last asked. */
  public boolean takeLostFields() {
    boolean lost = lostFields;
    lostFields = false;
    return lost;
  }

  /** Ends a page that may leave the process with the classes written so far. */
  public void appendClassNames(Bytes out) {
    out.put(classNames.array, 0, classNames.length);
    out.putInt(classNames.length);
  }

  /** Whether {@link #writeKey} would call the key exact. */
  public boolean isExact(@Nullable Object key) {
    if (key instanceof Product tuple) {
      for (int i = 0; i < tuple.productArity(); i++) {
        if (!isExact(tuple.productElement(i))) {
          return false;
        }
      }
      return true;
    }
    if (key == null || Snapshots.isScalar(key)) {
      return true;
    }
    if (key instanceof Object[] array) {
      return Arrays.stream(array).allMatch(this::isExact);
    }
    if (key instanceof Record && Keys.isValueRecord(key.getClass())) {
      Shape shape = shapeOf(key.getClass());
      try {
        for (Field field : shape.fields) {
          if (!field.getType().isPrimitive() && !isExact(field.get(key))) {
            return false;
          }
        }
      } catch (IllegalAccessException e) {
        throw Unchecked.rethrow(e);
      }
      return shape.kind == Shape.Kind.RECORD;
    }
    return key.getClass().isArray();
  }

  static long zigzag(long value) {
    return (value << 1) ^ (value >> 63);
  }

  static int significantBytes(long value) {
    return (71 - Long.numberOfLeadingZeros(value)) >>> 3;
  }

  // FieldAccess finds these four by their names.

  void writeLong(long value, Bytes out) {
    writeWhole(Tag.LONG, value, out);
  }

  void writeInt(int value, Bytes out) {
    writeWhole(Tag.INT, value, out);
  }

  void writeDouble(double value, Bytes out) {
    byte[] array = out.reserve(9);
    array[out.length] = Tag.DOUBLE;
    Bytes.setLong(array, out.length + 1, Double.doubleToLongBits(value));
    out.length += 9;
  }

  void writeText(@Nullable String value, Bytes out) {
    if (value == null) {
      out.putByte(Tag.NULL);
    } else {
      writeString(value, out);
    }
  }

  private static void writeWhole(int tag, long value, Bytes out) {
    long zigzag = zigzag(value);
    int count = significantBytes(zigzag);
    byte[] array = out.reserve(9);
    int at = out.length;
    array[at] = (byte) (tag + count);
    Bytes.setLong(array, at + 1, zigzag);
    out.length = at + 1 + count;
  }

  @SuppressWarnings("deprecation") // The one way to copy a string's bytes straight into an array.
  private static void writeString(String text, Bytes out) {
    if (!isLatin1(text)) {
      writeWideString(text, out);
      return;
    }
    int length = text.length();
    byte[] array = out.reserve(length + 6L);
    int at = out.length;
    if (length < 128) {
      array[at++] = (byte) (Tag.SHORT_LATIN1 + length);
    } else {
      array[at] = Tag.LATIN1;
      at = Bytes.setVarInt(array, at + 1, length);
    }
    text.getBytes(0, length, array, at);
    out.length = at + length;
  }

  /** For a string that the JVM holds as bytes, the JIT drops this loop. */
  private static boolean isLatin1(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0xff) {
        return false;
      }
    }
    return true;
  }

  /** Code units as they are, so that even an unpaired surrogate comes back. */
  private static void writeWideString(String text, Bytes out) {
    out.putByte(Tag.UTF16);
    out.putVarInt(text.length());
    byte[] array = out.reserve(2L * text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      array[out.length++] = (byte) c;
      array[out.length++] = (byte) (c >>> 8);
    }
  }

  void writeAny(@Nullable Object value, Bytes out) {
    if (value instanceof String text) {
      writeString(text, out);
    } else if (value instanceof Long number) {
      writeWhole(Tag.LONG, number, out);
    } else if (value instanceof Integer number) {
      writeWhole(Tag.INT, number, out);
    } else if (value instanceof Double number) {
      writeDouble(number, out);
    } else if (value instanceof Product tuple) {
      int arity = tuple.productArity();
      out.putByte(Tag.TUPLE + arity - 2);
      for (int i = 0; i < arity; i++) {
        writeAny(tuple.productElement(i), out);
      }
    } else if (value == null) {
      out.putByte(Tag.NULL);
    } else if (!writeRareScalar(value, out)) {
      try {
        writeComposite(value, out);
      } catch (IOException | ReflectiveOperationException e) {
        throw Unchecked.rethrow(e);
      }
    }
  }

  private boolean writeRareScalar(Object value, Bytes out) {
    if (value instanceof Boolean flag) {
      out.putByte(flag ? Tag.TRUE : Tag.FALSE);
    } else if (value instanceof Float number) {
      out.putByte(Tag.FLOAT);
      out.putInt(Float.floatToIntBits(number));
    } else if (value instanceof Short number) {
      out.putByte(Tag.SHORT);
      out.putVarInt(number & 0xffff);
    } else if (value instanceof Byte number) {
      out.putByte(Tag.BYTE);
      out.putByte(number);
    } else if (value instanceof Character c) {
      out.putByte(Tag.CHAR);
      out.putVarInt(c);
    } else if (value instanceof Enum<?> constant) {
      writeId(Tag.SHAPED, shapeOf(constant.getDeclaringClass()), out);
      writeString(constant.name(), out);
    } else if (value instanceof dev.weft.core.Optional<?> optional) {
      out.putByte(Tag.OPTIONAL);
      writeAny(optional.orNull(), out);
    } else {
      return false;
    }
    return true;
  }

  private void writeComposite(Object value, Bytes out)
      throws IOException, ReflectiveOperationException {
    if (value instanceof Pinned kept) {
      pin(kept.value(), out);
      return;
    }
    Class<?> type = value.getClass();
    if (type.isArray()) {
      if (!writeReference(value, out)) {
        writeArray(value, out);
      }
      return;
    }
    Shape shape = shapeOf(type);
    // A record exists only after its fields are read, so nothing inside it can refer to it.
    if (shape.kind != Shape.Kind.RECORD && writeReference(value, out)) {
      return;
    }
    switch (shape.kind) {
      case RECORD, PLAIN -> {
        writeId(Tag.SHAPED, shape, out);
        lostFields |= shape.lossy;
        shape.access.write(value, this, out);
      }
      case CONTAINER -> writeContainer(requireNonNull(shape.container), value, out);
      case WRITABLE -> {
        writeId(Tag.SHAPED, shape, out);
        Writables.write(value, out);
      }
      case KRYO -> {
        out.putByte(Tag.KRYO);
        codec.kryo().write(value, out);
      }
      case JAVA -> {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        JavaStreams.write(value, bytes, codec);
        out.putByte(Tag.JAVA);
        out.putSized(bytes.toByteArray(), bytes.size());
      }
      default -> pin(value, out);
    }
  }

  private boolean writeReference(Object value, Bytes out) {
    int earlier = writingExactKey ? -1 : seen.visit(value);
    if (earlier >= 0) {
      out.putByte(Tag.REFERENCE);
      out.putVarInt(earlier);
    }
    return earlier >= 0;
  }

  private void writeArray(Object value, Bytes out) {
    if (value instanceof Object[] array) {
      writeId(Tag.OBJECT_ARRAY, shapeOf(array.getClass().getComponentType()), out);
      out.putVarInt(array.length);
      for (Object element : array) {
        writeAny(element, out);
      }
    } else {
      out.putByte(Tag.PRIMITIVE_ARRAY);
      PrimitiveArrays.write(value, out);
    }
  }

  private void writeContainer(Container container, Object value, Bytes out) {
    out.putByte(Tag.CONTAINER);
    out.putByte(container.code);
    if (container.isSorted()) {
      writeAny(Container.comparatorOf(value), out);
    }
    if (value instanceof Map<?, ?> map) {
      out.putVarInt(map.size());
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        writeAny(entry.getKey(), out);
        writeAny(entry.getValue(), out);
      }
    } else {
      Collection<?> collection = (Collection<?>) value;
      out.putVarInt(collection.size());
      for (Object element : collection) {
        writeAny(element, out);
      }
    }
  }

  private void pin(Object value, Bytes out) throws NotSerializableException {
    if (pinned == null) {
      throw new NotSerializableException(
          value.getClass().getName()
              + "\nRecords that leave a task must implement java.io.Serializable, unless"
              + " spark.serializer is org.apache.spark.serializer.KryoSerializer.");
    }
    out.putByte(Tag.PINNED);
    out.putVarInt(pinned.size());
    pinned.add(value);
  }

  private Shape shapeOf(Class<?> type) {
    Shape shape = lastShape;
    if (shape == null || shape.type != type) {
      shape = codec.shapeOf(type);
      lastShape = shape;
    }
    return shape;
  }

  private void writeId(int tag, Shape shape, Bytes out) {
    if (shape != lastListed) {
      lastListed = shape;
      if (listed.add(shape)) {
        byte[] name = shape.type.getName().getBytes(StandardCharsets.UTF_8);
        classNames.putLong(shape.id);
        classNames.putInt(name.length);
        classNames.put(name, 0, name.length);
      }
    }
    out.putByte(tag);
    out.putLong(shape.id);
  }
}
