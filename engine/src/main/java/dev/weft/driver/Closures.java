package dev.weft.driver;

import static java.util.Objects.requireNonNull;

import dev.weft.core.Dialect;
import dev.weft.core.SparkException;
import dev.weft.core.Unchecked;
import dev.weft.event.Failure;
import dev.weft.task.Command;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serializes what tasks run, and explains why when that cannot be done. */
public final class Closures {
  private static final int MAX_SEARCHED = 100_000;
  private static final Set<String> CONTEXTS =
      Set.of(
          "dev.weft.api.JavaSparkContext",
          "dev.weft.api.SparkContext",
          "org.apache.spark.SparkContext");

  private record Step(Object value, @Nullable Step from, String how) {}

  private Closures() {}

  /** Fails now, at the line that passed the function, instead of at some later action. */
  public static <F> F checked(F function) {
    serialize(function);
    return function;
  }

  static Command.Work serialize(@Nullable Object closure) {
    ShellLines lines = new ShellLines();
    Command.Work work;
    do {
      work = serialize(closure, lines);
    } while (lines.leftOutTooMuch());
    return work;
  }

  private static Command.Work serialize(@Nullable Object closure, ShellLines lines) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ClosureStream out = new ClosureStream(bytes, lines)) {
      out.writeObject(lines.withLines(closure));
      out.flush();
      return new Command.Work(bytes.toByteArray(), out.sawOnlyImmutable());
    } catch (NotSerializableException e) {
      throw Unchecked.rethrow(
          new SparkException(explain(requireNonNull(closure), String.valueOf(e.getMessage())), e));
    } catch (IOException e) {
      // The stream wraps what an object throws to refuse, as a destroyed broadcast does.
      throw Unchecked.rethrow(
          e.getCause() instanceof SparkException refusal
              ? refusal
              : new SparkException("Task not serializable: " + e, e));
    }
  }

  private static String explain(Object closure, String culprit) {
    List<Step> path = new ArrayList<>();
    for (Step step = find(closure, culprit); step != null; step = step.from()) {
      path.add(0, step);
    }
    // The way through the engine's own wrappers is of no interest.
    while (path.size() > 1 && isWrapper(path.get(0).value())) {
      path.remove(0);
    }
    boolean context = isContext(culprit, path);
    StringBuilder text =
        new StringBuilder("Task not serializable: ")
            .append(
                context
                    ? "the function captures the SparkContext (sc), which exists only in the driver."
                    : "it holds a " + culprit + ", which is not Serializable.");
    // Nor is that through the objects in which Scala's shell keeps its lines.
    path.removeIf(step -> step.value().getClass().getName().matches("\\$line.*\\$(iw|read)"));
    for (int i = 0; i < path.size(); i++) {
      text.append("\n  ")
          .append(i == 0 ? "" : path.get(i).how() + " ")
          .append(describe(path.get(i).value()));
    }
    if (culprit.equals("java.lang.Object") && Dialect.get() != null) {
      text.append(
          "\nIn Scala a `return` inside the function does this too. Write it as an expression.");
    }
    if (context) {
      return text.append(
              "\nA task cannot make RDDs or broadcasts, or run jobs. Do that outside the function, and let it capture only"
                  + " the broadcast, accumulator or value that it needs. If sc is a field of an object that the function"
                  + " uses, make that field transient.")
          .toString();
    }
    return text.append(
            "\nMake that class Serializable, or create the object inside the function (once per partition with"
                + " mapPartitions). If the function only uses a field or method of its enclosing object, copy the field to a"
                + " local variable, or make the method static.")
        .toString();
  }

  /** By name, since the contexts lie in a package above this one. */
  private static boolean isContext(String culprit, List<Step> path) {
    Class<?> type = path.isEmpty() ? null : path.get(path.size() - 1).value().getClass();
    while (type != null && !CONTEXTS.contains(type.getName())) {
      type = type.getSuperclass();
    }
    return type != null || CONTEXTS.contains(culprit);
  }

  private static boolean isWrapper(Object value) {
    return value instanceof Collection || Failure.isEngineClass(value.getClass().getName());
  }

  /** The shortest way from the closure to an instance of the class. */
  private static @Nullable Step find(Object closure, String culprit) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Step> steps = new ArrayDeque<>(List.of(new Step(closure, null, "")));
    for (Step step = steps.poll();
        step != null && seen.size() < MAX_SEARCHED;
        step = steps.poll()) {
      Object value = step.value();
      if (value.getClass().getName().equals(culprit)) {
        return step;
      }
      if (value instanceof Serializable && seen.add(value)) {
        addParts(step, steps);
      }
    }
    return null;
  }

  private static void addParts(Step step, Deque<Step> steps) {
    Object value = step.value();
    Stream<?> elements =
        value instanceof Object[] array
            ? Arrays.stream(array)
            : value instanceof Collection<?> collection
                ? collection.stream()
                : value instanceof Map<?, ?> map
                    ? Stream.concat(map.keySet().stream(), map.values().stream())
                    : Stream.empty();
    elements
        .filter(Objects::nonNull)
        .limit(MAX_SEARCHED)
        .forEach(element -> steps.add(new Step(element, step, "contains")));
    for (Class<?> type = value.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        Object part =
            (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
                ? read(field, value)
                : null;
        if (part != null) {
          String how =
              type.isHidden() || field.getName().startsWith("val$")
                  ? "captures"
                  : (field.getName().startsWith("this$") || field.getName().equals("$outer"))
                      ? "has as its enclosing object"
                      : "has in its field " + field.getName();
          steps.add(new Step(part, step, how));
        }
      }
    }
  }

  private static @Nullable Object read(Field field, Object owner) {
    try {
      return field.trySetAccessible() ? field.get(owner) : null;
    } catch (IllegalAccessException e) {
      return null;
    }
  }

  private static String describe(Object value) {
    return value.getClass().isHidden()
        ? LambdaLines.describe(value)
        : "a " + value.getClass().getName();
  }
}
