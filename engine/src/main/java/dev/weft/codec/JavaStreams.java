package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;
import static java.util.Objects.requireNonNull;

import dev.weft.conf.Settings;
import dev.weft.core.Product;
import dev.weft.core.Tuples;
import dev.weft.reflect.MovedClasses;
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
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Java serialization with the application's class loader. */
public final class JavaStreams {
  /** They have no class file. */
  private static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          byte.class,
          char.class,
          short.class,
          int.class,
          long.class,
          float.class,
          double.class,
          void.class);

  private JavaStreams() {}

  /** Writes plain Java serialization, as closures need. */
  public static byte[] toBytes(@Nullable Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  /** Writes data: whatever inside it is not Serializable is handed back to the codec. */
  public static void write(@Nullable Object value, OutputStream target, Codec codec)
      throws IOException {
    write(value, target, codec, false);
  }

  /** A compact stream names its classes without describing them, so it must not be stored. */
  static void write(@Nullable Object value, OutputStream target, Codec codec, boolean compact)
      throws IOException {
    ObjectOutputStream out = new DataOutput(target, codec, compact);
    out.writeObject(value);
    out.flush();
  }

  /** Reads one record's bytes, and allocates no huge array on the word of so few. */
  static @Nullable Object read(byte[] bytes, int from, int length, Codec codec, boolean compact)
      throws IOException {
    DataInput in = new DataInput(new ByteArrayInputStream(bytes, from, length), codec, compact);
    // Hash tables announce a few times their size, and nCopies a length with no elements behind it.
    long longest = Math.max(16L * length, 1 << 24);
    ObjectInputFilter general = in.getObjectInputFilter();
    ObjectInputFilter plausible =
        info ->
            info.arrayLength() > longest
                ? ObjectInputFilter.Status.REJECTED
                : ObjectInputFilter.Status.UNDECIDED;
    in.setObjectInputFilter(ObjectInputFilter.merge(plausible, general));
    return in.readValue();
  }

  @SuppressWarnings("TypeParameterUnusedInFormals")
  public static <T> T read(InputStream source, Codec codec) throws IOException {
    return new DataInput(source, codec, false).readValue();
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

  /** Stands for an object that is not Serializable. Checkpoints store this class's name. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Encoded(byte[] bytes) implements Serializable {}

  private static final class DataOutput extends ObjectOutputStream {
    private final Codec codec;
    private final boolean compact;

    DataOutput(OutputStream target, Codec codec, boolean compact) throws IOException {
      super(target);
      this.codec = codec;
      this.compact = compact;
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object value) {
      return value instanceof Serializable ? value : new Encoded(codec.toStoredBytes(value));
    }

    @Override
    protected void writeClassDescriptor(ObjectStreamClass description) throws IOException {
      if (compact) {
        writeUTF(description.getName());
      } else {
        super.writeClassDescriptor(description);
      }
    }
  }

  static class DataInput extends ObjectInputStream {
    private final Codec codec;
    private final boolean compact;

    DataInput(InputStream source, Codec codec, boolean compact) throws IOException {
      super(source);
      this.codec = codec;
      this.compact = compact;
      enableResolveObject(true);
    }

    @SuppressWarnings({"BanSerializableRead", "TypeParameterUnusedInFormals"})
    final <T> T readValue() throws IOException {
      try {
        return cast(readObject());
      } catch (ClassNotFoundException e) {
        throw new IOException(
            "Class " + e.getMessage() + " is in none of the jars. Add it with --jars.", e);
      } catch (RuntimeException e) {
        throw new IOException("Java serialization cannot read back a value: " + e, e);
      }
    }

    @Override
    protected Object resolveObject(Object value) {
      if (value instanceof Encoded encoded) {
        return codec.fromBytes(encoded.bytes());
      }
      // An application without Scala may have stored it.
      return value.getClass().getSuperclass() == Product.class ? Tuples.fromStored(value) : value;
    }

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
      return compact ? ObjectStreamClass.lookupAny(load(readUTF())) : super.readClassDescriptor();
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass description) throws ClassNotFoundException {
      return compact ? description.forClass() : load(description.getName());
    }

    private Class<?> load(String name) throws ClassNotFoundException {
      for (Class<?> primitive : PRIMITIVES) {
        if (primitive.getName().equals(name)) {
          return primitive;
        }
      }
      return MovedClasses.load(name, codec.loader());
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
