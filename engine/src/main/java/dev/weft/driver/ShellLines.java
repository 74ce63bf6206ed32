package dev.weft.driver;

import dev.weft.codec.ShallowCopies;
import dev.weft.compat.ShellCode;
import dev.weft.compat.ShellValues;
import dev.weft.core.Unchecked;
import dev.weft.reflect.ClassLayout;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Keeps out of a closure what Scala's shell would drag into it. Each line that is typed there
 * becomes an object that holds the line's values and the earlier lines, and a function captures
 * that whole object. So it travels as a copy with only the fields that the closure's code reads.
 */
final class ShellLines {
  private final Map<String, ClassNode> classes = new HashMap<>();
  private final Set<MethodNode> reached = new HashSet<>();
  private final Deque<MethodNode> pending = new ArrayDeque<>();
  private final Set<String> fieldsRead = new HashSet<>();
  private final Set<String> fieldsDropped = new HashSet<>();

  /** The lines that the code asks for by their class, and how many of them the last try had. */
  private final Set<String> askedFor = new LinkedHashSet<>();

  private int brought;

  /** What is to be written for the closure as a whole. */
  @Nullable Object withLines(@Nullable Object closure) throws IOException {
    brought = askedFor.size();
    List<Object> lines = new ArrayList<>();
    for (String type : askedFor) {
      try {
        lines.add(ShellValues.line(Class.forName(type, false, loader())));
      } catch (ClassNotFoundException e) {
        throw new IOException("The shell has lost " + type, e);
      }
    }
    return lines.isEmpty() ? closure : new ShellValues.WithLines(closure, lines);
  }

  private static ClassLoader loader() {
    return Objects.requireNonNull(Thread.currentThread().getContextClassLoader());
  }

  /** What is to be written for an object, which most often is that object. */
  Object replace(Object value) throws IOException {
    if (value instanceof SerializedLambda lambda) {
      reach(lambda.getImplClass(), lambda.getImplMethodName());
      follow();
    } else if (value.getClass().getName().startsWith(ShellCode.PACKAGE)) {
      String type = internalName(value.getClass());
      if (isLine(type)) {
        return withoutUnreadFields(value);
      }
      reach(type, null);
      follow();
    }
    return value;
  }

  /** Whether code that came later needs what was left out, so that writing must start over. */
  boolean leftOutTooMuch() {
    boolean tooMuch = fieldsDropped.stream().anyMatch(fieldsRead::contains);
    fieldsDropped.clear();
    return tooMuch || askedFor.size() > brought;
  }

  private static boolean isLine(String type) {
    return type.endsWith("$iw") || type.endsWith("$read");
  }

  private static String internalName(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  private Object withoutUnreadFields(Object line) {
    ClassLayout layout = ClassLayout.of(line.getClass());
    Object copy = ShallowCopies.ofFields(line, layout);
    for (Field field : layout.references) {
      String name = internalName(field.getDeclaringClass()) + "." + field.getName();
      if (!fieldsRead.contains(name)) {
        fieldsDropped.add(name);
        try {
          field.set(copy, null);
        } catch (IllegalAccessException e) {
          throw Unchecked.rethrow(e);
        }
      }
    }
    return copy;
  }

  /** Any method of a class that was typed may be called, but only these of a line itself. */
  private void reach(String type, @Nullable String method) throws IOException {
    if (!type.startsWith(ShellCode.PACKAGE)) {
      return;
    }
    boolean isNew = !classes.containsKey(type);
    ClassNode code = read(type);
    for (MethodNode each : code.methods) {
      if ((!isLine(type) || each.name.equals(method)) && reached.add(each)) {
        pending.add(each);
      }
    }
    if (isNew) {
      reach(code.superName, null);
      for (String trait : code.interfaces) {
        reach(trait, null);
      }
    }
  }

  private void follow() throws IOException {
    for (MethodNode method = pending.poll(); method != null; method = pending.poll()) {
      for (AbstractInsnNode step : method.instructions) {
        if (step instanceof FieldInsnNode field) {
          fieldsRead.add(field.owner + "." + field.name);
        } else if (step instanceof MethodInsnNode call
            && ShellCode.asksForLine(call.owner, call.name)) {
          askedFor.add(Type.getReturnType(call.desc).getClassName());
        } else if (step instanceof MethodInsnNode call) {
          reach(call.owner, call.name);
        } else if (step instanceof InvokeDynamicInsnNode lambda) {
          reachBodies(lambda);
        }
      }
    }
  }

  private void reachBodies(InvokeDynamicInsnNode lambda) throws IOException {
    for (Object argument : lambda.bsmArgs) {
      if (argument instanceof Handle body) {
        reach(body.getOwner(), body.getName());
      }
    }
  }

  private ClassNode read(String type) throws IOException {
    ClassNode code = classes.get(type);
    if (code == null) {
      code = new ClassNode();
      try (InputStream in = loader().getResourceAsStream(type + ".class")) {
        new ClassReader(in).accept(code, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      }
      classes.put(type, code);
    }
    return code;
  }
}
