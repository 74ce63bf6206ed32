package dev.weft.api;

import java.util.function.Supplier;

/** What was known when an approximate action's time ran out, and a way to wait for the rest. */
public final class PartialResult<R> {
  private final R initial;
  private final boolean initialIsFinal;
  private final Supplier<R> exact;

  PartialResult(R initial, boolean initialIsFinal, Supplier<R> exact) {
    this.initial = initial;
    this.initialIsFinal = initialIsFinal;
    this.exact = exact;
  }

  public R initialValue() {
    return initial;
  }

  public boolean isInitialValueFinal() {
    return initialIsFinal;
  }

  /** Waits for the job to end. */
  public R getFinalValue() {
    return initialIsFinal ? initial : exact.get();
  }

  @Override
  public String toString() {
    return (initialIsFinal ? "(final: " : "(partial: ") + initial + ")";
  }
}
