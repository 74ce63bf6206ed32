package dev.weft.codec;

import java.io.Externalizable;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.SerializingInstantiatorStrategy;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** How the codec treats one class, worked out once by reflection. */
final class Shape {
  /** The ways to write an object. */
  enum Kind {
    ENUM,
    RECORD,
    /** Field by field. */
    PLAIN,
    CONTAINER,
    WRITABLE,
    KRYO,
    JAVA,
    UNSERIALIZABLE
  }

  private static final Set<String> CUSTOM_SERIALIZATION =
      Set.of("writeObject", "readObject", "writeReplace", "readResolve");

  /** JDK values for which Kryo has serializers that need no access to their fields. */
  private static final Set<String> KRYO_VALUES =
      Set.of(
          "java.math.BigDecimal",
          "java.math.BigInteger",
          "java.util.Date",
          "java.sql.Date",
          "java.sql.Timestamp",
          "java.time.Instant",
          "java.time.Duration",
          "java.time.LocalDate",
          "java.time.LocalTime",
          "java.time.LocalDateTime");

  final Class<?> type;
  final Kind kind;
  final @Nullable Container container;

  /** Names the class and its fields, the same in every process. */
  final long id;

  /** The fields that are written, in order. */
  final Field[] fields;

  final FieldAccess access;

  /** Every instance field, or null if a copy made from them would not stand for the original. */
  final Field @Nullable [] allFields;

  /** Whether it has fields that are not written. */
  final boolean lossy;

  private final boolean kryoRules;
  private final Map<String, Object> constants = new HashMap<>();
  private volatile @Nullable Constructor<?> constructor;
  private volatile @Nullable ObjectInstantiator<?> instantiator;

  Shape(Class<?> type, boolean kryoRules, boolean hasKryoSerializer) {
    this.type = type;
    this.kryoRules = kryoRules;
    container = Container.of(type);
    List<Field> all = accessibleFields(type);
    kind = hasKryoSerializer ? Kind.KRYO : kindOf(all != null);
    List<Field> written = new ArrayList<>();
    if (all != null && (kind == Kind.PLAIN || kind == Kind.RECORD)) {
      for (Field field : all) {
        if (!Modifier.isTransient(field.getModifiers())
            && (kryoRules || Serializable.class.isAssignableFrom(field.getDeclaringClass()))) {
          written.add(field);
        }
      }
    }
    fields = written.toArray(new Field[0]);
    access = new FieldAccess(fields);
    boolean copyable =
        all != null
            && kind != Kind.UNSERIALIZABLE
            && !declaresAny(Set.of("readResolve"))
            // Such a class keeps its real state in transient fields, which a copy would share.
            && !(kind == Kind.JAVA
                && all.stream().anyMatch(field -> Modifier.isTransient(field.getModifiers())));
    lossy = kind == Kind.PLAIN && all != null && all.size() > fields.length;
    allFields = copyable && all != null ? all.toArray(new Field[0]) : null;
    id = fingerprint();
    if (kind == Kind.ENUM) {
      for (Object constant : type.getEnumConstants()) {
        constants.put(((Enum<?>) constant).name(), constant);
      }
    }
  }

  private Kind kindOf(boolean accessible) {
    if (container != null) {
      return Kind.CONTAINER;
    }
    if (type.isEnum()) {
      return Kind.ENUM;
    }
    if (KRYO_VALUES.contains(type.getName())
        || (kryoRules && inherits(type, "com.esotericsoftware.kryo.KryoSerializable"))) {
      return Kind.KRYO;
    }
    Kind direct = type.isRecord() ? Kind.RECORD : Kind.PLAIN;
    if (Serializable.class.isAssignableFrom(type)) {
      boolean custom =
          Externalizable.class.isAssignableFrom(type) || declaresAny(CUSTOM_SERIALIZATION);
      return accessible && !custom ? direct : Kind.JAVA;
    }
    if (inherits(type, "org.apache.hadoop.io.Writable")) {
      return Kind.WRITABLE;
    }
    if (!kryoRules) {
      return Kind.UNSERIALIZABLE;
    }
    return accessible ? direct : Kind.KRYO;
  }

  /** Returns null where the JDK keeps fields to itself. */
  private static @Nullable List<Field> accessibleFields(Class<?> type) {
    if (type.isHidden() || type.isEnum() || type.getName().startsWith("java.")) {
      return null;
    }
    List<Field> all = new ArrayList<>();
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      Field[] declared = owner.getDeclaredFields();
      Arrays.sort(declared, Comparator.comparing(Field::getName));
      for (Field field : declared) {
        if (!Modifier.isStatic(field.getModifiers())) {
          if (!field.trySetAccessible()) {
            return null;
          }
          all.add(field);
        }
      }
    }
    if (type.isRecord()) {
      List<String> order =
          Arrays.stream(type.getRecordComponents()).map(RecordComponent::getName).toList();
      all.sort(Comparator.comparingInt(field -> order.indexOf(field.getName())));
    }
    return all;
  }

  private boolean declaresAny(Set<String> methodNames) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Method method : owner.getDeclaredMethods()) {
        if (methodNames.contains(method.getName())) {
          return true;
        }
      }
    }
    return false;
  }

  /** Goes by name, so that asking does not load the library. */
  private static boolean inherits(@Nullable Class<?> type, String name) {
    if (type == null) {
      return false;
    }
    for (Class<?> implemented : type.getInterfaces()) {
      if (implemented.getName().equals(name) || inherits(implemented, name)) {
        return true;
      }
    }
    return inherits(type.getSuperclass(), name);
  }

  /** 64-bit FNV-1a. */
  private long fingerprint() {
    StringBuilder signature = new StringBuilder(type.getName());
    for (Field field : fields) {
      signature.append(' ').append(field.getName()).append(':').append(field.getType().getName());
    }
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
      canonical =
          type.getDeclaredConstructor(
              Arrays.stream(fields).map(Field::getType).toArray(Class<?>[]::new));
      canonical.setAccessible(true);
      constructor = canonical;
    }
    return canonical.newInstance(components);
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
    if (!kryoRules && kind != Kind.WRITABLE) {
      return new SerializingInstantiatorStrategy().newInstantiatorOf(type);
    }
    for (Constructor<?> candidate : type.getDeclaredConstructors()) {
      if (candidate.getParameterCount() == 0 && candidate.trySetAccessible()) {
        return () -> {
          try {
            return candidate.newInstance();
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot create a " + type.getName(), e);
          }
        };
      }
    }
    return new StdInstantiatorStrategy().newInstantiatorOf(type);
  }
}
