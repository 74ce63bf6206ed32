package dev.weft.codec;

import dev.weft.core.Dialect;
import dev.weft.core.Tuples;
import dev.weft.reflect.ClassLayout;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.SerializingInstantiatorStrategy;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** How the codec writes one class and creates its instances. */
final class Shape {
  /** The ways to write an object. */
  enum Kind {
    ENUM,
    RECORD,
    /** Field by field. */
    PLAIN,
    CONTAINER,
    WRAPPER,
    JDK_VALUE,

    /** As the {@link Dialect} takes it apart. */
    COMPOSITE,
    WRITABLE,
    /** By the user's Kryo serializer, although the record follows Java's rules. */
    KRYO_PART,
    /** By the serializer, but by itself: it has no part that the rest of a record could share. */
    LEAF,
    /** Only the serializer itself can tell, so the whole record goes to it. */
    FOREIGN,
    UNSERIALIZABLE
  }

  final Class<?> type;
  final Kind kind;
  final @Nullable Container container;
  final @Nullable Wrapper wrapper;
  final @Nullable JdkValue jdkValue;
  final Dialect.@Nullable Composite composite;

  /** Names the class and its fields, the same in every process. */
  final long id;

  /** Names the class alone, as an array's component. */
  final long nameId;

  /** The fields that are written, in order. */
  final Field[] fields;

  final FieldAccess access;

  private final boolean kryoRules;
  private final Map<String, Object> constants = new HashMap<>();
  private volatile @Nullable Constructor<?> constructor;
  private volatile @Nullable ObjectInstantiator<?> instantiator;

  Shape(ClassLayout layout, Kind kind, boolean kryoRules) {
    this.kind = kind;
    this.kryoRules = kryoRules;
    type = layout.type;
    container = kind == Kind.CONTAINER ? Container.of(type) : null;
    wrapper = kind == Kind.WRAPPER ? Wrapper.of(type) : null;
    jdkValue = kind == Kind.JDK_VALUE ? JdkValue.of(type) : null;
    composite = kind == Kind.COMPOSITE ? Rules.compositeOf(type) : null;
    boolean byFields = kind == Kind.PLAIN || kind == Kind.RECORD;
    fields = (byFields ? writtenFields(layout, kryoRules) : List.<Field>of()).toArray(new Field[0]);
    access = new FieldAccess(fields);
    StringBuilder signature = new StringBuilder(Tuples.storedName(type));
    nameId = fingerprint(signature);
    for (Field field : fields) {
      signature
          .append(' ')
          .append(field.getName())
          .append(':')
          .append(Tuples.storedName(field.getType()));
    }
    id = fingerprint(signature);
    if (kind == Kind.ENUM) {
      for (Object constant : type.getEnumConstants()) {
        constants.put(((Enum<?>) constant).name(), constant);
      }
    }
  }

  /** Java leaves out the fields of superclasses that are not Serializable, and Kryo does not. */
  static List<Field> writtenFields(ClassLayout layout, boolean kryoRules) {
    List<Field> written = new ArrayList<>();
    for (Field field : layout.fields) {
      if (!Modifier.isTransient(field.getModifiers())
          && (kryoRules || Serializable.class.isAssignableFrom(field.getDeclaringClass()))) {
        written.add(field);
      }
    }
    return written;
  }

  /** 64-bit FNV-1a. */
  private static long fingerprint(CharSequence signature) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < signature.length(); i++) {
      hash = (hash ^ signature.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }

  Object constant(@Nullable Object name) {
    Object constant = constants.get(String.valueOf(name));
    if (constant == null) {
      throw new CorruptDataException(type.getName() + " has no constant " + name);
    }
    return constant;
  }

  Object newRecord(@Nullable Object[] components) throws ReflectiveOperationException {
    Constructor<?> canonical = constructor;
    if (canonical == null) {
      canonical = canonicalConstructor(type);
      constructor = canonical;
    }
    return canonical.newInstance(components);
  }

  static Constructor<?> canonicalConstructor(Class<?> record) throws NoSuchMethodException {
    Constructor<?> canonical =
        record.getDeclaredConstructor(
            ClassLayout.of(record).fields.stream().map(Field::getType).toArray(Class<?>[]::new));
    canonical.setAccessible(true);
    return canonical;
  }

  /** An instance to fill in, on which the constructors have run that the serializer would run. */
  Object newBlank() {
    ObjectInstantiator<?> maker = instantiator;
    if (maker == null) {
      maker = chooseInstantiator();
      instantiator = maker;
    }
    return maker.newInstance();
  }

  private ObjectInstantiator<?> chooseInstantiator() {
    if (type.getName().equals(Writables.NULL)) {
      return Writables::nullWritable;
    }
    if (!kryoRules && kind != Kind.WRITABLE) {
      return new SerializingInstantiatorStrategy().newInstantiatorOf(type);
    }
    return instantiatorOf(type);
  }

  /** Runs the constructor that takes nothing, if there is one, as Kryo does. */
  static ObjectInstantiator<?> instantiatorOf(Class<?> type) {
    Constructor<?> plain = constructorWithoutArguments(type);
    if (plain == null || !plain.trySetAccessible()) {
      return new StdInstantiatorStrategy().newInstantiatorOf(type);
    }
    return () -> {
      try {
        return plain.newInstance();
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("Cannot create a " + type.getName(), e);
      }
    };
  }

  static @Nullable Constructor<?> constructorWithoutArguments(Class<?> type) {
    return Arrays.stream(type.getDeclaredConstructors())
        .filter(candidate -> candidate.getParameterCount() == 0)
        .findAny()
        .orElse(null);
  }
}
