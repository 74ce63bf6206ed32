package dev.weft.api;

import dev.weft.core.Internal;
import dev.weft.core.ResultMap;
import dev.weft.operations.Approximations;
import dev.weft.operations.Approximations.Estimate;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** What was known when an approximate action's time ran out, and a way to wait for the rest. */
public final class PartialResult<R> {
  private final R initial;
  private final boolean initialIsFinal;
  private final Supplier<R> exact;

  private <E> PartialResult(Approximations.Result<E> result, Function<E, R> convert) {
    initial = convert.apply(result.initial());
    initialIsFinal = result.isFinal();
    exact = () -> convert.apply(result.exact().get());
  }

  @Internal
  public static PartialResult<BoundedDouble> of(Approximations.Result<Estimate> result) {
    return new PartialResult<>(result, PartialResult::bounded);
  }

  @Internal
  public static <K> PartialResult<Map<K, BoundedDouble>> ofEach(
      Approximations.Result<Map<K, Estimate>> result) {
    return new PartialResult<>(
        result,
        estimates -> {
          Map<K, BoundedDouble> map = new ResultMap<>();
          estimates.forEach((key, estimate) -> map.put(key, bounded(estimate)));
          return map;
        });
  }

  private static BoundedDouble bounded(Estimate estimate) {
    return new BoundedDouble(
        estimate.mean(), estimate.confidence(), estimate.low(), estimate.high());
  }

  @Internal
  public <U> PartialResult<U> convert(Function<R, U> f) {
    return new PartialResult<>(new Approximations.Result<>(initial, initialIsFinal, exact), f);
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
