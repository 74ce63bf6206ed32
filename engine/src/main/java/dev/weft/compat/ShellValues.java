package dev.weft.compat;

import dev.weft.conf.UsageException;
import dev.weft.core.SparkEnv;
import dev.weft.core.TaskContext;
import dev.weft.core.Unchecked;
import dev.weft.reflect.ClassLayout;
import java.io.Serializable;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What the classes that were typed into Scala's shell call at run time: see {@link ShellCode}. */
public final class ShellValues {
  private record Brought(@Nullable TaskContext task, List<Object> lines) {}

  private static final ThreadLocal<@Nullable Brought> BROUGHT = new InheritableThreadLocal<>();

  private static final ClassValue<AtomicReference<@Nullable Object>> INSTANCES =
      new ClassValue<>() {
        @Override
        protected AtomicReference<@Nullable Object> computeValue(Class<?> type) {
          return new AtomicReference<>();
        }
      };

  /** Is read back as the closure alone, and leaves the lines with the task that reads it. */
  @SuppressWarnings("serial") // Whatever the user has typed.
  public record WithLines(@Nullable Object closure, List<Object> lines) implements Serializable {
    private @Nullable Object readResolve() {
      BROUGHT.set(new Brought(TaskContext.get(), lines));
      return closure;
    }
  }

  private ShellValues() {}

  /** The object that holds a line's values: on an executor, the copy that came with the task. */
  @SuppressWarnings("ReferenceEquality")
  public static Object line(Class<?> type) {
    SparkEnv process = SparkEnv.get();
    if (process == null || process.executorId().equals("driver")) {
      return original(type);
    }
    Brought brought = BROUGHT.get();
    TaskContext task = TaskContext.get();
    if (brought != null && (task == null || task == brought.task())) {
      for (Object line : brought.lines()) {
        if (line.getClass() == type) {
          return line;
        }
      }
    }
    throw new UsageException(
        "A class that was typed into the shell reads a value from an earlier line, which did not come"
            + " with this task. Pass the value to the class's constructor instead.");
  }

  private static Object original(Class<?> type) {
    AtomicReference<@Nullable Object> known = INSTANCES.get(type);
    try {
      if (known.get() == null) {
        Class<?> holder = Class.forName(type.getName() + "$", true, type.getClassLoader());
        known.set(holder.getMethod("INSTANCE").invoke(holder.getField("MODULE$").get(null)));
      }
      return Objects.requireNonNull(known.get());
    } catch (InvocationTargetException e) {
      throw Unchecked.rethrow(Objects.requireNonNullElse(e.getCause(), e));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(type + " is not a line of the shell", e);
    }
  }

  /** For a case object or an enumeration, the first that this process has seen of its class. */
  public static Object singleton(Object value) {
    ClassLayout layout = ClassLayout.of(value.getClass());
    if (!layout.inherits("scala.Product") && !layout.inherits("scala.Enumeration")) {
      return value;
    }
    return Objects.requireNonNullElse(
        INSTANCES.get(value.getClass()).compareAndExchange(null, value), value);
  }
}
