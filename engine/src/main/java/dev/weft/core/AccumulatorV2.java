package dev.weft.core;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A value that tasks add to and the driver reads. Each task adds to an empty copy, and the driver
 * merges the copies when the action ends, each partition's once.
 */
public abstract class AccumulatorV2<IN, OUT> implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long UNREGISTERED = -1;

  private long id = UNREGISTERED;
  private @Nullable String name;

  /** The original lives on the driver. A copy is bound for a task, and then belongs to one. */
  private Role role = Role.ORIGINAL;

  private enum Role {
    ORIGINAL,
    OUTBOUND,
    IN_TASK
  }

  /** A {@code SparkContext}, which this package cannot name. */
  @Internal
  public interface Registry {
    void register(AccumulatorV2<?, ?> accumulator, @Nullable String name);
  }

  public AccumulatorV2() {}

  public abstract boolean isZero();

  public abstract AccumulatorV2<IN, OUT> copy();

  public abstract void reset();

  public abstract void add(IN value);

  public abstract void merge(AccumulatorV2<IN, OUT> other);

  public abstract OUT value();

  public AccumulatorV2<IN, OUT> copyAndReset() {
    AccumulatorV2<IN, OUT> copy = copy();
    copy.reset();
    return copy;
  }

  public final boolean isRegistered() {
    return id != UNREGISTERED;
  }

  public final long id() {
    if (!isRegistered()) {
      throw new IllegalStateException(
          "The metadata of this accumulator has not been assigned yet.");
    }
    return id;
  }

  public final Option<String> name() {
    return Option.apply(name);
  }

  /**
   * The same as the context's {@code register}.
   *
   * @param countFailedValues gets a warning if true: what a failed task added never counts
   */
  public void register(Registry context, Option<String> name, boolean countFailedValues) {
    if (countFailedValues) {
      LoggerFactory.getLogger(AccumulatorV2.class)
          .warn(
              "A {} was registered with countFailedValues, but Weft never counts what a failed task added.",
              getClass().getName());
    }
    context.register(this, name.isDefined() ? name.get() : null);
  }

  @Internal
  public final void assignIdentity(long newId, @Nullable String newName) {
    if (isRegistered()) {
      throw new IllegalStateException("Cannot register an Accumulator twice.");
    }
    id = newId;
    name = newName;
  }

  /** What a task sends to the driver. A subclass may first pack what would not be serialized. */
  protected AccumulatorV2<IN, OUT> withBufferSerialized() {
    return this;
  }

  /** Sends tasks an empty copy. */
  @Internal
  @SuppressWarnings("ReferenceEquality")
  protected final Object writeReplace() {
    if (role != Role.ORIGINAL) {
      return role == Role.IN_TASK ? withBufferSerialized() : this;
    }
    if (!isRegistered()) {
      throw new UnsupportedOperationException(
          "Accumulator must be registered before send to executor: call sc.sc().register(accumulator).");
    }
    AccumulatorV2<IN, OUT> copy = copyAndReset();
    if (copy == this || !copy.isZero()) {
      throw new IllegalStateException(
          "copyAndReset must return a zero value copy. Check copy(), reset() and isZero() of "
              + getClass().getName());
    }
    copy.id = id;
    copy.name = name;
    copy.role = Role.OUTBOUND;
    return copy;
  }

  @Internal
  protected final Object readResolve() {
    TaskContext task = TaskContext.get();
    if (role == Role.OUTBOUND && task != null) {
      role = Role.IN_TASK;
      task.track(this);
    }
    return this;
  }

  @Override
  public String toString() {
    String kind = getClass().getSimpleName();
    return isRegistered()
        ? kind + "(id: " + id + ", name: " + name() + ", value: " + value() + ")"
        : "Un-registered Accumulator: " + kind;
  }
}
