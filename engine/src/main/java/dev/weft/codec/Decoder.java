package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.core.Unchecked;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.time.DateTimeException;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads what an {@link Encoder} wrote. For one thread. */
public final class Decoder {
  private static final byte[] NO_BYTES = new byte[0];

  private final Codec codec;
  private final IntFunction<Object> pinned;
  private final List<@Nullable Object> seen = new ArrayList<>();

  /** Fill the sets and maps whose keys may not have had their fields yet. */
  private final List<Runnable> postponed = new ArrayList<>();

  private int referencesRead;
  private @Nullable Shape lastShape;
  private byte[] bytes = NO_BYTES;
  private int position;
  private int limit;

  public Decoder(Codec codec) {
    this(codec, List.of()::get);
  }

  /** The function gives the objects that {@link Encoder#writePinned} left on the heap. */
  public Decoder(Codec codec, IntFunction<Object> pinned) {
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
    if (tag == Tag.DOUBLE && to - from > 8) {
      position = from + 9;
      return Double.longBitsToDouble(Bytes.getLong(source, from + 1));
    }
    return readGraph(source, from, to);
  }

  private @Nullable Object readGraph(byte[] source, int from, int to) {
    bytes = source;
    position = from;
    limit = to;
    if (!seen.isEmpty()) {
      seen.clear();
      postponed.clear();
    }
    Object value = readAny();
    if (!postponed.isEmpty()) {
      fillPostponed();
    }
    if (source.length > Bytes.LARGE) {
      bytes = NO_BYTES;
      seen.clear();
    }
    return value;
  }

  /** The number that {@link Encoder#writePinned} wrote here, or -1 if it is another value. */
  public static int pinnedAt(byte[] source, int at) {
    return source[at] == Tag.PINNED ? Bytes.getVarInt(source, at + 1) : -1;
  }

  private void fillPostponed() {
    postponed.forEach(Runnable::run);
    postponed.clear();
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
      return Tuples.<Object, Object>pair(cast(readAny()), cast(readAny()));
    }
    if (tag == Tag.SHARED) {
      int number = reserveNumber();
      Object value = readAny();
      seen.set(number, value);
      return value;
    }
    if (tag > Tag.TUPLE && tag < Tag.LATIN1) {
      return Tuples.of(readInto(new Object[tag - Tag.TUPLE + 2]));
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
        | DateTimeException
        | ArithmeticException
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
      case Tag.SHAPED -> readShaped();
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
      case Tag.REFERENCE -> {
        referencesRead++;
        yield seen.get(varInt());
      }
      case Tag.PINNED -> pinned.apply(varInt());
      case Tag.WITH_KEY -> ((Tuple2<?, ?>) Objects.requireNonNull(readAny()))._2;
      case Tag.JDK_VALUE -> remember(JdkValue.withCode(bytes[take(1)]).read(this));
      case Tag.WRAPPER -> Wrapper.withCode(bytes[take(1)]).create(readInto(new Object[count()]));
      case Tag.COMPOSITE -> {
        Shape shape = codec.shapeWithId(Bytes.getLong(bytes, take(8)));
        yield Objects.requireNonNull(shape.composite).create(readInto(new Object[count()]));
      }
      case Tag.PRIMITIVE_ARRAY -> remember(readPrimitives((char) bytes[take(1)]));
      case Tag.OBJECT_ARRAY -> {
        Class<?> component = codec.shapeWithId(Bytes.getLong(bytes, take(8))).type;
        yield readInto(remember((Object[]) Array.newInstance(component, count())));
      }
      case Tag.CONTAINER -> readContainer(Container.withCode(bytes[take(1)]));
      case Tag.KRYO -> {
        int count = count();
        Object value = codec.kryo.read(new ByteArrayInputStream(bytes, take(count), count));
        seen.add(value);
        yield value;
      }
      case Tag.JAVA, Tag.COMPACT_JAVA -> {
        int count = count();
        Object value = JavaStreams.read(bytes, take(count), count, codec, tag != Tag.JAVA);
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
      if (shape.id != id) {
        throw Codec.otherFields(shape);
      }
      lastShape = shape;
    }
    return shape;
  }

  private Object readShaped() throws IOException, ReflectiveOperationException {
    Shape shape = readShape();
    switch (shape.kind) {
      case PLAIN -> {
        Object value = remember(shape.newBlank());
        shape.access.read(value, this);
        return value;
      }
      case RECORD -> {
        @Nullable Object[] components = readInto(new Object[shape.fields.length]);
        if (!postponed.isEmpty()) {
          // The constructor may copy or check what it is given.
          fillPostponed();
        }
        return shape.newRecord(components);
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
    int number = reserveNumber();
    Object comparator = container.isSorted() ? readAny() : null;
    int size = count();
    Object value = container.create(size, comparator, codec.kryoRules);
    seen.set(number, value);
    boolean inOrder = container.isSorted() && !codec.kryoRules;
    List<Map.Entry<Object, Object>> held = inOrder ? new ArrayList<>(size) : null;
    for (int i = 0; i < size; i++) {
      int before = referencesRead;
      Object element = readAny();
      // What it refers to may be an object that is still being read, and cannot hash yet.
      if (held == null && referencesRead != before && container.isKeyed()) {
        held = new ArrayList<>();
      }
      Object mapped = container.isMap() ? readAny() : null;
      if (held == null) {
        container.add(value, i, element, mapped);
      } else {
        held.add(new SimpleEntry<>(cast(element), cast(mapped)));
      }
    }
    if (held != null) {
      List<Map.Entry<Object, Object>> entries = held;
      if (inOrder) {
        Container.fillInOrder(value, entries);
      } else {
        postponed.add(
            () -> entries.forEach(e -> container.add(value, 0, e.getKey(), e.getValue())));
      }
    }
    return value;
  }

  private int reserveNumber() {
    seen.add(null);
    return seen.size() - 1;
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
