package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;

import dev.weft.conf.EngineSettings;
import dev.weft.conf.Settings;
import dev.weft.core.UsageException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What one process knows about the application's classes. Thread-safe. */
public final class Codec {
  private final ClassLoader loader;
  private final boolean kryoRules;
  private final List<String> registrators;
  private final Map<Class<?>, Shape> byClass = new ConcurrentHashMap<>();
  private final Map<Long, Shape> byId = new ConcurrentHashMap<>();
  private final ThreadLocal<KryoBridge> kryo;

  public Codec(ClassLoader loader, Settings settings) {
    this.loader = loader;
    kryoRules = settings.get(EngineSettings.SERIALIZER).endsWith("KryoSerializer");
    List<String> names = settings.get(EngineSettings.KRYO_REGISTRATORS);
    registrators = names;
    kryo = ThreadLocal.withInitial(() -> new KryoBridge(loader, names));
  }

  public ClassLoader loader() {
    return loader;
  }

  /** Encodes one value so that any process can read it. */
  public byte[] toBytes(@Nullable Object value) {
    Bytes out = new Bytes(128);
    Encoder encoder = new Encoder(this);
    encoder.write(value, out);
    encoder.appendClassNames(out);
    return out.toArray();
  }

  @SuppressWarnings("TypeParameterUnusedInFormals")
  public <T> T fromBytes(byte[] bytes) {
    Page page = open(new Page(bytes, bytes.length));
    return cast(new Decoder(this).read(bytes, 0, page.length()));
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
      if (shapeOf(Class.forName(className, false, loader)).id != id) {
        throw new UsageException(
            "The data was written with other fields in "
                + className
                + ". Read it with the jar and the spark.serializer that wrote it.");
      }
    } catch (ClassNotFoundException e) {
      throw new UsageException(
          "The data holds a " + className + ", which is in none of the jars. Add it with --jars.",
          e);
    }
  }

  Shape shapeOf(Class<?> type) {
    Shape shape = byClass.get(type);
    if (shape == null) {
      boolean mayBeCustom =
          !registrators.isEmpty() || (kryoRules && type.getAnnotations().length > 0);
      shape = new Shape(type, kryoRules, mayBeCustom && kryo().hasCustomSerializer(type));
      byId.put(shape.id, shape);
      byClass.put(type, shape);
    }
    return shape;
  }

  boolean hasUsersSerializer(Class<?> type) {
    return !registrators.isEmpty()
        && !type.isArray()
        && type.getClassLoader() != null
        && shapeOf(type).kind == Shape.Kind.KRYO;
  }

  Shape shapeWithId(long id) {
    Shape shape = byId.get(id);
    if (shape == null) {
      throw new CorruptDataException("it names a class that was never listed");
    }
    return shape;
  }

  KryoBridge kryo() {
    return kryo.get();
  }
}
