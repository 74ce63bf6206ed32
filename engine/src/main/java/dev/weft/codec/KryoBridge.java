package dev.weft.codec;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.DefaultSerializers;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import dev.weft.core.KryoRegistrator;
import dev.weft.core.UsageException;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.List;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** One thread's Kryo, made only when a class needs it. */
final class KryoBridge {
  private final Kryo kryo = new Kryo();
  private final Output output = new Output(256, -1);

  KryoBridge(ClassLoader loader, List<String> registrators) {
    kryo.setClassLoader(loader);
    kryo.setRegistrationRequired(false);
    kryo.setReferences(true);
    kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
    // Kryo would treat it as a Date, and drop the nanoseconds.
    kryo.addDefaultSerializer(Timestamp.class, DefaultSerializers.TimestampSerializer.class);
    for (String name : registrators) {
      try {
        Constructor<?> constructor = Class.forName(name, true, loader).getDeclaredConstructor();
        constructor.setAccessible(true);
        ((KryoRegistrator) constructor.newInstance()).registerClasses(kryo);
      } catch (ReflectiveOperationException | ClassCastException e) {
        throw new UsageException(
            "Failed to register classes with Kryo: spark.kryo.registrator names "
                + name
                + ", which must be a KryoRegistrator in the application's jars, with a constructor"
                + " that takes nothing ("
                + e
                + ").",
            e);
      }
    }
  }

  /** Whether the class has a serializer that did not come with Kryo. */
  boolean hasCustomSerializer(Class<?> type) {
    if (type.isAnnotationPresent(DefaultSerializer.class)) {
      return true;
    }
    Registration registration = kryo.getClassResolver().getRegistration(type);
    try {
      Object serializer =
          registration != null ? registration.getSerializer() : kryo.getDefaultSerializer(type);
      String name = serializer.getClass().getName();
      return !name.startsWith("com.esotericsoftware.") || name.endsWith(".JavaSerializer");
    } catch (RuntimeException e) {
      // Kryo's own field serializer cannot open the class, so nobody gave it another.
      return false;
    }
  }

  void write(Object value, Bytes out) {
    output.reset();
    kryo.writeClassAndObject(output, value);
    out.putSized(output.getBuffer(), output.position());
  }

  Object read(byte[] bytes, int from, int length) throws IOException {
    try {
      // Kryo changes its buffer while it reads text, and tasks may be sharing these bytes.
      return kryo.readClassAndObject(new Input(Arrays.copyOfRange(bytes, from, from + length)));
    } catch (RuntimeException e) {
      throw new IOException("Kryo cannot read back a value: " + e, e);
    }
  }
}
