package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;
import static java.util.Objects.requireNonNull;

import dev.weft.conf.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.reflect.Proxy;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Java serialization with the application's class loader. */
public final class JavaStreams {
  private JavaStreams() {}

  /** Writes plain Java serialization, as closures need. */
  public static byte[] toBytes(@Nullable Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  /** Writes data: whatever inside it only the codec can write is handed back to the codec. */
  public static void write(@Nullable Object value, OutputStream target, Codec codec)
      throws IOException {
    ObjectOutputStream out = new DataOutput(target, codec);
    out.writeObject(value);
    out.flush();
  }

  /** Reads one record's bytes, and allocates no huge array on the word of so few. */
  static @Nullable Object read(byte[] bytes, int from, int length, Codec codec) throws IOException {
    DataInput in = new DataInput(new ByteArrayInputStream(bytes, from, length), codec);
    // Hash tables announce a few times their size, and nCopies a length with no elements behind it.
    long longest = Math.max(16L * length, 1 << 24);
    ObjectInputFilter general = in.getObjectInputFilter();
    ObjectInputFilter plausible =
        info ->
            info.arrayLength() > longest
                ? ObjectInputFilter.Status.REJECTED
                : ObjectInputFilter.Status.UNDECIDED;
    in.setObjectInputFilter(ObjectInputFilter.merge(plausible, general));
    return readFrom(in);
  }

  @SuppressWarnings("TypeParameterUnusedInFormals")
  public static <T> T read(InputStream source, Codec codec) throws IOException {
    return cast(readFrom(new DataInput(source, codec)));
  }

  @SuppressWarnings("BanSerializableRead")
  private static @Nullable Object readFrom(DataInput in) throws IOException {
    try {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException(
          "Class " + e.getMessage() + " is in none of the jars. Add it with --jars.", e);
    } catch (RuntimeException e) {
      throw new IOException("Java serialization cannot read back a value: " + e, e);
    }
  }

  @SuppressWarnings("TypeParameterUnusedInFormals")
  public static <T> T fromBytes(byte[] bytes, Codec codec) throws IOException {
    return read(new ByteArrayInputStream(bytes), codec);
  }

  /** The codec behind a stream, for an object that keeps part of itself encoded. */
  public static Codec codecOf(ObjectInputStream in) {
    return in instanceof DataInput own
        ? own.codec
        : new Codec(
            requireNonNull(Thread.currentThread().getContextClassLoader()), new Settings(Map.of()));
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Encoded(byte[] bytes) implements Serializable {}

  private static final class DataOutput extends ObjectOutputStream {
    private final Codec codec;

    DataOutput(OutputStream target, Codec codec) throws IOException {
      super(target);
      this.codec = codec;
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object value) {
      return value instanceof Serializable && !codec.hasUsersSerializer(value.getClass())
          ? value
          : new Encoded(codec.toBytes(value));
    }
  }

  private static final class DataInput extends ObjectInputStream {
    private final Codec codec;

    DataInput(InputStream source, Codec codec) throws IOException {
      super(source);
      this.codec = codec;
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object value) {
      return value instanceof Encoded encoded ? codec.fromBytes(encoded.bytes()) : value;
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass description)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(description.getName(), false, codec.loader());
      } catch (ClassNotFoundException e) {
        // Primitive types have no class file.
        return super.resolveClass(description);
      }
    }

    @Override
    @SuppressWarnings("deprecation") // The hook wants the class, and nothing else gives it.
    protected Class<?> resolveProxyClass(String[] names) throws ClassNotFoundException {
      Class<?>[] interfaces = new Class<?>[names.length];
      for (int i = 0; i < names.length; i++) {
        interfaces[i] = Class.forName(names[i], false, codec.loader());
      }
      return Proxy.getProxyClass(codec.loader(), interfaces);
    }
  }
}
