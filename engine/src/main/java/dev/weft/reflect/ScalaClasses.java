package dev.weft.reflect;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/** The kinds of class that Scala's compiler makes, told apart without its library. */
public final class ScalaClasses {
  private ScalaClasses() {}

  /** Whether it is the class of an {@code object} of which a process has only one. */
  public static boolean isSingleton(Class<?> type) {
    try {
      return type.getName().endsWith("$") && type.getField("MODULE$").getType() == type;
    } catch (NoSuchFieldException | LinkageError other) {
      return false;
    }
  }

  /** Whether it is a case object, or a case class whose fields all travel and never change. */
  static boolean isFrozenCase(ClassLayout layout) {
    if (!layout.inherits("scala.Product") || !Serializable.class.isAssignableFrom(layout.type)) {
      return false;
    }
    if (isSingleton(layout.type)) {
      return true;
    }
    for (Field field : layout.fields) {
      if ((field.getModifiers() & (Modifier.FINAL | Modifier.TRANSIENT)) != Modifier.FINAL
          || !Serializable.class.isAssignableFrom(field.getDeclaringClass())) {
        return false;
      }
    }
    return layout.open
        && !layout.hasJdkFields
        && layout.equality() == Equality.OWN
        && layout.serialHooks().isEmpty();
  }
}
