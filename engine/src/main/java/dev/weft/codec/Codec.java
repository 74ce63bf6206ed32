package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;

import dev.weft.conf.EngineSettings;
import dev.weft.conf.Settings;
import dev.weft.conf.UsageException;
import dev.weft.core.Broadcast;
import dev.weft.core.Tuples;
import dev.weft.reflect.ClassLayout;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What one process knows about the application's classes. Thread-safe. */
public final class Codec {
  /** Whether {@code spark.serializer} asks for Kryo's rules instead of Java's. */
  final boolean kryoRules;

  final KryoPool kryo;

  private final ClassLoader loader;
  private final List<String> registrators;

  /** Set only in a codec for version 1. */
  private final @Nullable Codec latest;

  private final Map<Class<?>, Shape> byClass = new ConcurrentHashMap<>();
  private final Map<Long, Shape> byId = new ConcurrentHashMap<>();
  private volatile @Nullable Codec version1;
  private volatile LongFunction<@Nullable Broadcast<?>> broadcasts = id -> null;

  public Codec(ClassLoader loader, Settings settings) {
    this(
        loader,
        EngineSettings.asksForKryo(settings),
        settings.get(EngineSettings.KRYO_REGISTRATORS),
        null);
  }

  Codec(ClassLoader loader, boolean kryoRules, List<String> registrators, @Nullable Codec latest) {
    this.loader = loader;
    this.kryoRules = kryoRules;
    this.registrators = registrators;
    this.latest = latest;
    kryo = new KryoPool(this, registrators, latest != null);
  }

  public ClassLoader loader() {
    return loader;
  }

  public boolean followsKryo() {
    return kryoRules;
  }

  /** A codec that reads what checkpoints of version 1 hold. It must not be written with. */
  public Codec version1() {
    Codec old = version1;
    if (old == null) {
      old = new Codec(loader, kryoRules, registrators, this);
      version1 = old;
    }
    return old;
  }

  public boolean readsVersion1() {
    return latest != null;
  }

  /** The codec to write with. */
  public Codec latest() {
    return latest == null ? this : latest;
  }

  /** On the driver: how a broadcast that comes back in a result finds its original. */
  public void findBroadcastsWith(LongFunction<@Nullable Broadcast<?>> originals) {
    broadcasts = originals;
  }

  public @Nullable Broadcast<?> originalBroadcast(long id) {
    return broadcasts.apply(id);
  }

  /** Encodes one value so that any process of this application can read it. */
  public byte[] toBytes(@Nullable Object value) {
    return toBytes(value, new Encoder(this));
  }

  /** Encodes one value so that later applications can read it too. */
  public byte[] toStoredBytes(@Nullable Object value) {
    return toBytes(value, Encoder.forStorage(this));
  }

  private static byte[] toBytes(@Nullable Object value, Encoder encoder) {
    Bytes out = new Bytes(128);
    encoder.write(value, out);
    encoder.appendClassNames(out);
    return out.toArray();
  }

  @SuppressWarnings("TypeParameterUnusedInFormals")
  public <T> T fromBytes(byte[] bytes) {
    Page page = open(new Page(bytes, bytes.length));
    return cast(new Decoder(this).read(bytes, 0, page.length()));
  }

  /** Takes bytes, and drops those that it was given before. */
  @FunctionalInterface
  public interface Target {
    void replaceWith(Bytes.Content content) throws IOException;
  }

  /** Streams a value of any size through the serializer itself. */
  public void stream(@Nullable Object value, Target target) throws IOException {
    if (kryoRules) {
      kryo.write(value, target);
    } else {
      target.replaceWith(stream -> JavaStreams.write(value, stream, this));
    }
  }

  /** Reads what {@link #stream} wrote. */
  public @Nullable Object readStreamed(InputStream source) throws IOException {
    return kryoRules ? kryo.read(source) : JavaStreams.read(source, this);
  }

  /**
   * Learns the classes that {@link Encoder#appendClassNames} listed at the end of a page, and
   * returns the page without the list.
   */
  public Page open(Page page) {
    byte[] bytes = page.bytes();
    int end = page.length() - Integer.BYTES;
    int start = end < 0 ? -1 : end - Bytes.getInt(bytes, end);
    if (start < 0 || start > end) {
      throw new CorruptDataException("its list of classes is missing");
    }
    for (int at = start; at < end; ) {
      int nameStart = at + Long.BYTES + Integer.BYTES;
      int nameLength = nameStart > end ? -1 : Bytes.getInt(bytes, at + Long.BYTES);
      if (nameLength < 0 || nameLength > end - nameStart) {
        throw new CorruptDataException("its list of classes is cut short");
      }
      long id = Bytes.getLong(bytes, at);
      if (!byId.containsKey(id)) {
        learn(id, new String(bytes, nameStart, nameLength, StandardCharsets.UTF_8));
      }
      at = nameStart + nameLength;
    }
    return new Page(bytes, start);
  }

  private void learn(long id, String className) {
    try {
      Shape shape = shapeOf(Class.forName(Tuples.loadedName(className), false, loader));
      if (shape.id != id && shape.nameId != id) {
        throw otherFields(shape);
      }
    } catch (ClassNotFoundException e) {
      throw new UsageException(
          "The data holds a " + className + ", which is in none of the jars. Add it with --jars.",
          e);
    }
  }

  static UsageException otherFields(Shape shape) {
    return new UsageException(
        "The data was written with other fields in "
            + shape.type.getName()
            + ". Read it with the jar and the spark.serializer that wrote it.");
  }

  Shape shapeOf(Class<?> type) {
    Shape shape = byClass.get(type);
    if (shape == null) {
      ClassLayout layout = ClassLayout.of(type);
      shape = new Shape(layout, kindOf(layout), kryoRules);
      byId.put(shape.id, shape);
      byId.put(shape.nameId, shape);
      byClass.put(type, shape);
    }
    return shape;
  }

  private Shape.Kind kindOf(ClassLayout layout) {
    if (readsVersion1()) {
      return Rules.inVersion1(layout);
    }
    return kryoRules ? Rules.underKryo(layout, kryo) : Rules.underJava(layout, kryo);
  }

  /** Finds a shape by either of its ids. */
  Shape shapeWithId(long id) {
    Shape shape = byId.get(id);
    if (shape == null) {
      throw new CorruptDataException("it names a class that was never listed");
    }
    return shape;
  }
}
