package dev.weft.shell;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Carries the values of the shell's variables with the functions that read them. Only code that
 * {@link SnippetRewriter} wrote calls this.
 */
public final class Captures {
  /** Each task's own copies, as it has of anything else that its functions capture. */
  private static final ThreadLocal<Map<String, @Nullable Object>> RECEIVED =
      ThreadLocal.withInitial(HashMap::new);

  /** Gives a proxy the hook that Java's serialization looks for. */
  public interface Replaceable {
    Object writeReplace();
  }

  private Captures() {}

  /** Stands in for reading a variable. */
  public static @Nullable Object get(String variable) {
    Map<String, @Nullable Object> received = RECEIVED.get();
    if (received.containsKey(variable)) {
      return received.get(variable);
    }
    String[] ownerAndName = variable.split("#", 2);
    ShellSession session =
        Shell.sessionOfThisProcess()
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "The shell's variable "
                            + ownerAndName[1]
                            + " was not sent to this executor. Read it in the lambda that you pass, or make it a field of the object."));
    try {
      Field field = session.loader.loadClass(ownerAndName[0]).getDeclaredField(ownerAndName[1]);
      field.setAccessible(true);
      return field.get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The shell has no variable " + variable, e);
    }
  }

  /** Returns a function that behaves like the lambda, and is serialized with these variables. */
  public static Object wrap(Object lambda, String variables) {
    List<Class<?>> types = new ArrayList<>(List.of(lambda.getClass().getInterfaces()));
    types.add(Replaceable.class);
    return Proxy.newProxyInstance(
        lambda.getClass().getClassLoader(),
        types.toArray(Class<?>[]::new),
        (proxy, method, arguments) -> {
          if (method.getDeclaringClass() == Replaceable.class) {
            return new Carrier((Serializable) lambda, variables);
          }
          try {
            return method.invoke(lambda, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        });
  }

  /** The body of a {@code writeObject}. */
  public static void write(ObjectOutputStream out, String variables) throws IOException {
    out.defaultWriteObject();
    out.writeObject(variables);
    for (String variable : variables.split(" ", -1)) {
      out.writeObject(get(variable));
    }
  }

  /** The body of a {@code readObject}. */
  public static void read(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    // The shell itself must go on seeing the variables, and not copies of what they once were.
    boolean isTypist =
        Shell.sessionOfThisProcess()
            .filter(session -> session.typist.equals(Thread.currentThread()))
            .isPresent();
    for (String variable : ((String) in.readObject()).split(" ", -1)) {
      Object value = in.readObject();
      if (!isTypist) {
        RECEIVED.get().put(variable, value);
      }
    }
  }

  /** A lambda in transit. It arrives as the bare lambda. */
  private static final class Carrier implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Serializable lambda;
    private final transient String variables;

    Carrier(Serializable lambda, String variables) {
      this.lambda = lambda;
      this.variables = variables;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      write(out, variables);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      read(in);
    }

    private Object readResolve() {
      return lambda;
    }
  }
}
