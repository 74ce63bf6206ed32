package dev.weft.driver;

import dev.weft.core.Adapter;
import dev.weft.core.Broadcast;
import dev.weft.core.HashPartitioner;
import dev.weft.core.Immutables;
import dev.weft.event.Failure;
import dev.weft.operator.Aggregator;
import dev.weft.operator.Ordering;
import dev.weft.operator.ZeroValue;
import dev.weft.rdd.Edge;
import dev.weft.rdd.RddNode;
import dev.weft.task.StageWork;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.invoke.SerializedLambda;
import java.util.ArrayList;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Serializes a closure, and notes whether a task could change anything in it. If none can, an
 * executor's tasks share one copy, which nobody can tell from each having its own.
 */
final class ClosureStream extends ObjectOutputStream {
  private final ShellLines lines;
  private boolean immutable = true;

  ClosureStream(OutputStream target, ShellLines lines) throws IOException {
    super(target);
    this.lines = lines;
    enableReplaceObject(true);
  }

  boolean sawOnlyImmutable() {
    return immutable;
  }

  @Override
  protected Object replaceObject(Object value) throws IOException {
    immutable = immutable && isHarmless(value);
    return lines.replace(value);
  }

  private static boolean isHarmless(Object value) {
    if (value instanceof SerializedLambda lambda) {
      return Failure.isEngineClass(lambda.getCapturingClass().replace('/', '.'))
          || IntStream.range(0, lambda.getCapturedArgCount())
              .mapToObj(lambda::getCapturedArg)
              .allMatch(ClosureStream::isConstant);
    }
    // Users' code reaches a list or an array only through its own lambdas and objects, which fail
    // above or here.
    return isConstant(value)
        || value.getClass().isArray()
        || value.getClass() == ArrayList.class
        || value instanceof StageWork
        || value instanceof Edge
        || value instanceof Aggregator
        || value instanceof Adapter
        || value instanceof ZeroValue
        || value instanceof Ordering
        || value.getClass() == HashPartitioner.class
        || value instanceof RddNode;
  }

  /** Lambdas are checked when the stream reaches them. */
  private static boolean isConstant(@Nullable Object value) {
    return value == null
        || Immutables.isScalar(value)
        || value instanceof Broadcast
        || value.getClass().isHidden();
  }
}
