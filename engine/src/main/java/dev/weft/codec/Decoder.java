package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Product;
import dev.weft.core.Tuple2;
import dev.weft.core.Unchecked;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads what an {@link Encoder} wrote. For one thread. */
public final class Decoder {
  private final Codec codec;
  private final List<Object> pinned;
  private final List<@Nullable Object> seen = new ArrayList<>();
  private @Nullable Shape lastShape;
  private byte[] bytes = new byte[0];
  private int position;
  private int limit;

  public Decoder(Codec codec) {
    this(codec, List.of());
  }

  public Decoder(Codec codec, List<Object> pinned) {
    this.codec = codec;
    this.pinned = pinned;
  }

  /** Reads the value that starts at {@code from} and ends no later than {@code to}. */
  public @Nullable Object read(byte[] source, int from, int to) {
    int tag = source[from] & 0xff;
    int count = tag - Tag.LONG;
    if (count >= 0 && count <= 8 && count < to - from) {
      position = from + 1 + count;
      return unzigzag(Bytes.getWord(source, from + 1, count));
    }
    count = tag - Tag.SHORT_LATIN1;
    if (count >= 0 && count < to - from) {
      position = from + 1 + count;
      return latin1(source, from + 1, count);
    }
    bytes = source;
    position = from;
    limit = to;
    if (!seen.isEmpty()) {
      seen.clear();
    }
    return readAny();
  }

  /** Where the last value ended. */
  public int position() {
    return position;
  }

  static long unzigzag(long zigzag) {
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  @SuppressWarnings("deprecation") // The one constructor small enough for the JIT to inline.
  private static String latin1(byte[] source, int from, int count) {
    return new String(source, 0, from, count);
  }

  @Nullable Object readAny() {
    int tag = bytes[take(1)] & 0xff;
    if (tag >= Tag.SHORT_LATIN1) {
      int count = tag - Tag.SHORT_LATIN1;
      return latin1(bytes, take(count), count);
    }
    if (tag >= Tag.INT && tag < Tag.LONG) {
      return (int) whole(tag - Tag.INT);
    }
    if (tag >= Tag.LONG && tag < Tag.TUPLE) {
      return whole(tag - Tag.LONG);
    }
    if (tag == Tag.DOUBLE) {
      return Double.longBitsToDouble(Bytes.getLong(bytes, take(8)));
    }
    if (tag == Tag.TUPLE) {
      return new Tuple2<Object, Object>(cast(readAny()), cast(readAny()));
    }
    if (tag > Tag.TUPLE && tag < Tag.LATIN1) {
      return Product.of(readInto(new Object[tag - Tag.TUPLE + 2]));
    }
    try {
      return readRare(tag);
    } catch (InvocationTargetException e) {
      throw Unchecked.rethrow(Objects.requireNonNullElse(e.getCause(), e));
    } catch (IOException | ReflectiveOperationException e) {
      throw Unchecked.rethrow(e);
    } catch (IndexOutOfBoundsException
        | ArrayStoreException
        | IllegalArgumentException
        | ClassCastException
        | NullPointerException e) {
      throw new CorruptDataException("a value does not fit its place", e);
    }
  }

  // FieldAccess finds these four by their names.

  long readLong() {
    return whole(tagWithin(Tag.LONG, 8));
  }

  int readInt() {
    return (int) whole(tagWithin(Tag.INT, 4));
  }

  double readDouble() {
    tagWithin(Tag.DOUBLE, 0);
    return Double.longBitsToDouble(Bytes.getLong(bytes, take(8)));
  }

  @Nullable String readText() {
    int count = (bytes[position] & 0xff) - Tag.SHORT_LATIN1;
    return count >= 0 ? latin1(bytes, take(count + 1L) + 1, count) : (String) readAny();
  }

  /** Reads a tag, and returns by how much it exceeds the first of its kind. */
  private int tagWithin(int first, int most) {
    int excess = (bytes[take(1)] & 0xff) - first;
    if (excess < 0 || excess > most) {
      throw new CorruptDataException("a value does not fit its place");
    }
    return excess;
  }

  private @Nullable Object readRare(int tag) throws IOException, ReflectiveOperationException {
    return switch (tag) {
      case Tag.SHAPED -> readShaped(readShape());
      case Tag.NULL -> null;
      case Tag.FALSE -> false;
      case Tag.TRUE -> true;
      case Tag.BYTE -> Byte.valueOf(bytes[take(1)]);
      case Tag.SHORT -> Short.valueOf((short) varInt());
      case Tag.CHAR -> Character.valueOf((char) varInt());
      case Tag.FLOAT -> Float.valueOf(Float.intBitsToFloat(Bytes.getInt(bytes, take(4))));
      case Tag.LATIN1 -> {
        int count = count();
        yield latin1(bytes, take(count), count);
      }
      case Tag.UTF16 -> new String((char[]) readPrimitives('C'));
      case Tag.OPTIONAL -> dev.weft.core.Optional.ofNullable(readAny());
      case Tag.REFERENCE -> seen.get(varInt());
      case Tag.PINNED -> remember(pinned.get(varInt()));
      case Tag.PRIMITIVE_ARRAY -> remember(readPrimitives((char) bytes[take(1)]));
      case Tag.OBJECT_ARRAY -> {
        Class<?> component = readShape().type;
        yield readInto(remember((Object[]) Array.newInstance(component, count())));
      }
      case Tag.CONTAINER -> readContainer(Container.withCode(bytes[take(1)]));
      case Tag.KRYO -> {
        int count = count();
        yield remember(codec.kryo().read(bytes, take(count), count));
      }
      case Tag.JAVA -> {
        int count = count();
        Object value = JavaStreams.read(bytes, take(count), count, codec);
        seen.add(value);
        yield value;
      }
      default -> throw new CorruptDataException("no value starts with byte " + tag);
    };
  }

  private Shape readShape() {
    long id = Bytes.getLong(bytes, take(8));
    Shape shape = lastShape;
    if (shape == null || shape.id != id) {
      shape = codec.shapeWithId(id);
      lastShape = shape;
    }
    return shape;
  }

  private Object readShaped(Shape shape) throws IOException, ReflectiveOperationException {
    switch (shape.kind) {
      case PLAIN -> {
        Object value = remember(shape.newBlank());
        shape.access.read(value, this);
        return value;
      }
      case RECORD -> {
        return shape.newRecord(readInto(new Object[shape.fields.length]));
      }
      case WRITABLE -> {
        Object value = remember(shape.newBlank());
        int count = count();
        Writables.read(value, bytes, take(count), count);
        return value;
      }
      default -> {
        return shape.constant(readAny());
      }
    }
  }

  private Object readContainer(Container container) {
    // The encoder numbered the container before it wrote the comparator.
    int number = seen.size();
    seen.add(null);
    Object comparator = container.isSorted() ? readAny() : null;
    int size = count();
    Object value = container.create(size, comparator);
    seen.set(number, value);
    for (int i = 0; i < size; i++) {
      if (value instanceof Map) {
        Unchecked.<Map<@Nullable Object, @Nullable Object>>cast(value).put(readAny(), readAny());
      } else {
        container.add(value, i, readAny());
      }
    }
    return value;
  }

  private Object readPrimitives(char type) {
    int count = count();
    return PrimitiveArrays.read(
        type, count, bytes, take((long) count * PrimitiveArrays.widthOf(type)));
  }

  private @Nullable Object[] readInto(@Nullable Object[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = readAny();
    }
    return values;
  }

  private <T> T remember(T value) {
    seen.add(value);
    return value;
  }

  private long whole(int count) {
    return unzigzag(Bytes.getWord(bytes, take(count), count));
  }

  private int varInt() {
    int value = Bytes.getVarInt(bytes, position);
    take(Bytes.varIntLength(value));
    return value;
  }

  /** Every element takes a byte or more, which bounds what damaged data can make us allocate. */
  private int count() {
    int count = varInt();
    if (count < 0 || count > limit - position) {
      throw new CorruptDataException("a value is longer than its record");
    }
    return count;
  }

  /** Moves past some bytes, and returns where they start. */
  private int take(long count) {
    int start = position;
    if (count > limit - start) {
      throw new CorruptDataException("a value is cut short");
    }
    position = start + (int) count;
    return start;
  }
}
