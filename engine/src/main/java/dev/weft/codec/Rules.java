package dev.weft.codec;

import dev.weft.codec.Shape.Kind;
import dev.weft.core.Dialect;
import dev.weft.reflect.ClassLayout;
import dev.weft.reflect.Form;
import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides how each class is written. A class gets a direct writer only where the result is provably
 * what the serializer itself would deliver.
 */
final class Rules {
  private static final String KRYO_PACKAGE = "com.esotericsoftware.";

  private Rules() {}

  /** Under Java serialization. What that refuses may still have a way of its own. */
  static Kind underJava(ClassLayout layout, KryoPool kryo) {
    Class<?> type = layout.type;
    if (type.isEnum()) {
      return Kind.ENUM;
    }
    if (JdkValue.of(type) != null) {
      return Kind.JDK_VALUE;
    }
    if (Wrapper.of(type) != null) {
      return Kind.WRAPPER;
    }
    if (compositeOf(type) != null && Serializable.class.isAssignableFrom(type)) {
      return Kind.COMPOSITE;
    }
    Container container = Container.of(type);
    if (container != null && container != Container.FIXED_LIST) {
      return Kind.CONTAINER;
    }
    if (isLeaf(layout)) {
      return Kind.LEAF;
    }
    if (Serializable.class.isAssignableFrom(type)) {
      return hasOnlyOwnFields(layout) && layout.serialHooks().isEmpty()
          ? byFields(type)
          : Kind.FOREIGN;
    }
    if (kryo.hasRegistrators() && kryo.hasUsersSerializer(layout)) {
      return Kind.KRYO_PART;
    }
    return layout.inherits(Writables.INTERFACE) ? Kind.WRITABLE : Kind.UNSERIALIZABLE;
  }

  /** Under Kryo, which writes every field that is not transient and knows none of Java's hooks. */
  static Kind underKryo(ClassLayout layout, KryoPool kryo) {
    Class<?> type = layout.type;
    if (type.isEnum()) {
      return Kind.ENUM;
    }
    if (hasKryoAnnotation(type) || (kryo.hasRegistrators() && kryo.hasUsersSerializer(layout))) {
      return Kind.FOREIGN;
    }
    if (JdkValue.of(type) != null) {
      return Kind.JDK_VALUE;
    }
    if (compositeOf(type) != null) {
      return Kind.COMPOSITE;
    }
    if (Container.of(type) != null) {
      return Kind.CONTAINER;
    }
    if (Wrapper.of(type) != null) {
      return Kind.WRAPPER;
    }
    if (isLeaf(layout)) {
      return Kind.LEAF;
    }
    boolean special =
        Collection.class.isAssignableFrom(type)
            || Map.class.isAssignableFrom(type)
            || layout.inherits(KRYO_PACKAGE + "kryo.KryoSerializable")
            || layout.inherits(AvroSchemaSerializer.SCHEMA)
            || isEngineClassWithHooks(layout)
            || isScalaClassWithHooks(layout)
            || layout.fields.stream().anyMatch(Rules::hasKryoAnnotation);
    return hasOnlyOwnFields(layout) && !special ? byFields(type) : Kind.FOREIGN;
  }

  /** For reading checkpoints of version 1, which name a class only if they wrote it directly. */
  static Kind inVersion1(ClassLayout layout) {
    Class<?> type = layout.type;
    if (type.isEnum()) {
      return Kind.ENUM;
    }
    if (!Serializable.class.isAssignableFrom(type) && layout.inherits(Writables.INTERFACE)) {
      return Kind.WRITABLE;
    }
    return hasOnlyOwnFields(layout) ? byFields(type) : Kind.FOREIGN;
  }

  static Dialect.@Nullable Composite compositeOf(Class<?> type) {
    Dialect dialect = Dialect.get();
    return dialect == null ? null : dialect.compositeOf(type);
  }

  /** Scala's library keeps elements in transient fields, and resolves constants, by these hooks. */
  static boolean isScalaClassWithHooks(ClassLayout layout) {
    for (Class<?> owner = layout.type; owner != null; owner = owner.getSuperclass()) {
      // In the shell's classes, the loader has added them.
      if (owner.getName().startsWith("scala.") || owner.getName().matches("\\$line.*\\$")) {
        return Serializable.class.isAssignableFrom(owner)
            && !ClassLayout.of(owner).serialHooks().isEmpty();
      }
    }
    return false;
  }

  private static boolean isLeaf(ClassLayout layout) {
    Class<?> type = layout.type;
    return ClassLayout.isJdk(type)
        && Serializable.class.isAssignableFrom(type)
        && (layout.form == Form.VALUE
            || layout.form == Form.BUFFER
            || EnumSet.class.isAssignableFrom(type)
            || Number.class.isAssignableFrom(type)
            || type == Class.class);
  }

  private static Kind byFields(Class<?> type) {
    return type.isRecord() ? Kind.RECORD : Kind.PLAIN;
  }

  private static boolean hasOnlyOwnFields(ClassLayout layout) {
    return layout.open
        && !layout.hasJdkFields
        && !layout.type.isHidden()
        && !ClassLayout.isJdk(layout.type);
  }

  private static boolean hasKryoAnnotation(AnnotatedElement element) {
    for (Annotation annotation : element.getAnnotations()) {
      if (annotation.annotationType().getName().startsWith(KRYO_PACKAGE)) {
        return true;
      }
    }
    return false;
  }

  /** Broadcasts, accumulators and their kin find their way across processes by Java's hooks. */
  static boolean isEngineClassWithHooks(ClassLayout layout) {
    for (Class<?> owner = layout.type; owner != null; owner = owner.getSuperclass()) {
      if (owner.getName().startsWith("dev.weft.")
          && Objects.equals(owner.getProtectionDomain(), Rules.class.getProtectionDomain())) {
        return !ClassLayout.of(owner).serialHooks().isEmpty();
      }
    }
    return false;
  }
}
