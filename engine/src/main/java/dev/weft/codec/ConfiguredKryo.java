package dev.weft.codec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.SerializerFactory.FieldSerializerFactory;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.ClosureSerializer;
import com.esotericsoftware.kryo.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.serializers.DefaultSerializers;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import com.esotericsoftware.kryo.serializers.ImmutableCollectionsSerializers;
import com.esotericsoftware.kryo.serializers.MapSerializer;
import com.esotericsoftware.kryo.util.MapReferenceResolver;
import dev.weft.conf.UsageException;
import dev.weft.core.Dialect;
import dev.weft.core.KryoRegistrator;
import dev.weft.reflect.ClassLayout;
import dev.weft.reflect.Form;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Modifier;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SortedSet;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.InstantiatorStrategy;

/**
 * Kryo as Spark sets it up. What Spark's would mangle or cannot reach goes through a {@link
 * HookedSerializer}, so that the bytes do not depend on which modules are open. For one thread.
 */
@SuppressWarnings({"rawtypes", "unchecked"}) // Kryo's own signatures.
final class ConfiguredKryo extends Kryo {
  /** Far from the ids that registrators get, which stored data depends on. */
  private static final int LAMBDA_ID = 1 << 30;

  /** Those that Kryo picks by itself. */
  private static final String STOCK_SERIALIZERS =
      "com\\.esotericsoftware\\..*(Serializers\\$\\w+|\\.(Collection|Map|Record)Serializer)";

  private static final int BUFFER_BYTES = 4096;

  final KryoCycles cycles;

  private final Map<Class<?>, Serializer<Object>> stock = new HashMap<>();
  private boolean choosingStock;
  private final Output output = new Output(BUFFER_BYTES, -1);

  /** Kryo changes its buffer while it reads text, so it never gets a page that tasks may share. */
  private final Input input = new Input(BUFFER_BYTES);

  /** Null for data of version 1, which Kryo's own choices wrote. */
  private final @Nullable HookedSerializer hooked;

  ConfiguredKryo(Codec codec, List<String> registrators, boolean version1) {
    super(version1 ? new MapReferenceResolver() : new KryoCycles());
    cycles = getReferenceResolver() instanceof KryoCycles own ? own : new KryoCycles();
    setClassLoader(codec.loader());
    setRegistrationRequired(false);
    setReferences(true);
    // Kryo's own generates a class, which cannot reach one that is not public unless the JDK is
    // open.
    setInstantiatorStrategy(
        new InstantiatorStrategy() {
          @Override
          public <T> ObjectInstantiator<T> newInstantiatorOf(Class<T> type) {
            return (ObjectInstantiator<T>) Shape.instantiatorOf(type);
          }
        });
    // Kryo would treat it as a Date, and drop the nanoseconds.
    addDefaultSerializer(Timestamp.class, DefaultSerializers.TimestampSerializer.class);
    hooked = version1 ? null : new HookedSerializer(codec, this);
    if (hooked != null) {
      FieldSerializerFactory byFields = new FieldSerializerFactory();
      // An inner class keeps its outer object and the variables that it captured.
      byFields.getConfig().setIgnoreSyntheticFields(false);
      setDefaultSerializer(byFields);
      setOptimizedGenerics(false);
      addDefaultSerializer(UUID.class, DefaultSerializers.UUIDSerializer.class);
      register(ClosureSerializer.Closure.class, hooked, LAMBDA_ID);
      register(InvocationHandler.class, hooked, LAMBDA_ID + 1);
    }
    registrators.forEach(name -> apply(name, codec.loader()));
  }

  private void apply(String registrator, ClassLoader loader) {
    try {
      Constructor<?> constructor =
          Class.forName(registrator, true, loader).getDeclaredConstructor();
      constructor.setAccessible(true);
      ((KryoRegistrator) constructor.newInstance()).registerClasses(this);
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new UsageException(
          "Failed to register classes with Kryo: spark.kryo.registrator names "
              + registrator
              + ", which must be a KryoRegistrator in the application's jars, with a constructor"
              + " that takes nothing ("
              + e
              + ").",
          e);
    }
  }

  @Override
  public Serializer getDefaultSerializer(Class type) {
    Dialect.Composite composite = Rules.compositeOf(type);
    if (composite != null) {
      return new CompositeSerializer(composite);
    }
    Serializer<?> usual = super.getDefaultSerializer(type);
    if (hooked == null || choosingStock) {
      return usual;
    }
    Class<?> kind = usual.getClass();
    if (kind == DefaultSerializers.ArraysAsListSerializer.class) {
      return new FixedListSerializer();
    }
    if (kind == MapSerializer.class && type == HashMap.class) {
      return new GrowingMapSerializer();
    }
    boolean refills = kind == CollectionSerializer.class || kind == MapSerializer.class;
    // Kryo's serializers of these let a second reference point at a temporary list.
    boolean immutable = kind.getEnclosingClass() == ImmutableCollectionsSerializers.class;
    ClassLayout layout = ClassLayout.of(type);
    if (!immutable && (!refills || canBeRefilled(layout))) {
      return usual;
    }
    if (Serializable.class.isAssignableFrom(type)) {
      return hooked;
    }
    return layout.form == Form.OBJECT ? super.newDefaultSerializer(type) : usual;
  }

  /** Whether an empty one with the elements put back is the same collection. */
  private static boolean canBeRefilled(ClassLayout layout) {
    Class<?> type = layout.type;
    Constructor<?> plain = Shape.constructorWithoutArguments(type);
    if (plain == null || StreamedCollection.class.isAssignableFrom(type)) {
      return false;
    }
    return !ClassLayout.isJdk(type)
        || (Modifier.isPublic(plain.getModifiers() & type.getModifiers())
            && !SortedSet.class.isAssignableFrom(type)
            && !BlockingQueue.class.isAssignableFrom(type)
            && type != Properties.class);
  }

  /** Called for a class that no serializer has claimed. */
  @Override
  protected Serializer newDefaultSerializer(Class type) {
    if (hooked == null || choosingStock) {
      return super.newDefaultSerializer(type);
    }
    ClassLayout layout = ClassLayout.of(type);
    if (layout.inherits(AvroSchemaSerializer.SCHEMA)) {
      return new AvroSchemaSerializer(type);
    }
    boolean needsHooks =
        layout.hasJdkFields
            || ClassLayout.isJdk(type)
            || Rules.isEngineClassWithHooks(layout)
            || Rules.isScalaClassWithHooks(layout);
    return needsHooks && Serializable.class.isAssignableFrom(type)
        ? hooked
        : super.newDefaultSerializer(type);
  }

  /** What Spark's Kryo would use. For a JDK class that may need its module open. */
  Serializer<Object> stockSerializer(Class<?> type) {
    Serializer<Object> known = stock.get(type);
    if (known == null) {
      choosingStock = true;
      try {
        boolean byFields =
            Shape.constructorWithoutArguments(type) == null
                && !type.getName().contains("Immutable");
        known = byFields ? newDefaultSerializer(type) : getDefaultSerializer(type);
      } finally {
        choosingStock = false;
      }
      stock.put(type, known);
    }
    return known;
  }

  boolean hasUsersSerializer(ClassLayout layout) {
    Registration registration = getClassResolver().getRegistration(layout.type);
    Serializer<?> serializer;
    try {
      serializer =
          registration != null ? registration.getSerializer() : getDefaultSerializer(layout.type);
    } catch (RuntimeException e) {
      // Kryo's own field serializer cannot open the class, so nobody gave it another.
      return false;
    }
    Class<?> kind = serializer.getClass();
    if (kind == FieldSerializer.class) {
      FieldSerializer<?> byFields = (FieldSerializer<?>) serializer;
      return byFields.getFields().length != Shape.writtenFields(layout, true).size();
    }
    boolean stock =
        kind.getName().matches(STOCK_SERIALIZERS)
            || kind == HookedSerializer.class
            || kind == CompositeSerializer.class
            || kind.getEnclosingClass() == ConfiguredKryo.class;
    return !stock;
  }

  void writeTo(OutputStream target, @Nullable Object value) {
    output.setOutputStream(target);
    try {
      writeClassAndObject(output, value);
      output.flush();
    } finally {
      output.setOutputStream(null);
    }
  }

  @Nullable Object readFrom(InputStream source) {
    input.setInputStream(source);
    try {
      return readClassAndObject(input);
    } finally {
      input.setInputStream(null);
    }
  }

  /** Kryo 5 sizes the table to fit, which iterates in another order than under Spark's Kryo 4. */
  private static final class GrowingMapSerializer extends MapSerializer<Map<Object, Object>> {
    @Override
    protected Map<Object, Object> create(
        Kryo kryo, Input in, Class<? extends Map<Object, Object>> type, int size) {
      return new HashMap<>();
    }
  }

  /** For Arrays.asList: the list exists before its elements, so they and others can point at it. */
  private static final class FixedListSerializer extends Serializer<List<Object>> {
    @Override
    public void write(Kryo kryo, Output out, List<Object> list) {
      out.writeVarInt(list.size(), true);
      list.forEach(element -> kryo.writeClassAndObject(out, element));
    }

    @Override
    public List<Object> read(Kryo kryo, Input in, Class<? extends List<Object>> type) {
      List<Object> list = Arrays.asList(new Object[in.readVarInt(true)]);
      kryo.reference(list);
      for (int i = 0; i < list.size(); i++) {
        list.set(i, kryo.readClassAndObject(in));
      }
      return list;
    }
  }
}
