package dev.weft.scheduler;

import dev.weft.event.Failure;
import dev.weft.task.Report;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** What the scheduler tells the thread that waits for a job. Thread-safe. */
public final class JobHandle {
  /**
   * How a job ended.
   *
   * @param failure null if it succeeded
   * @param cause the task's exception, if one caused it
   * @param exception that exception in Java serialization, if it serializes
   * @param rollbacks how often the shuffles that it rests on have changed so far
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record End(
      @Nullable String failure,
      @Nullable Failure cause,
      byte @Nullable [] exception,
      long rollbacks) {}

  private final AtomicReferenceArray<Report.@Nullable Returned> results;
  private final CompletableFuture<End> end = new CompletableFuture<>();
  private final CompletableFuture<Boolean> quiet = new CompletableFuture<>();

  private final AtomicReference<@Nullable Object> retained = new AtomicReference<>();

  public JobHandle(int tasks) {
    results = new AtomicReferenceArray<>(tasks);
  }

  /** Until the job ends, a result may still be withdrawn. */
  public Report.@Nullable Returned result(int index) {
    return results.get(index);
  }

  public void setResult(int index, Report.@Nullable Returned result) {
    results.set(index, result);
  }

  /** Keeps a job's shuffles, caches and broadcasts from being freed under it. */
  public void retainUntilEnd(Object lineage) {
    retained.set(lineage);
  }

  void finish(End how) {
    retained.set(null);
    end.complete(how);
  }

  public int tasks() {
    return results.length();
  }

  public CompletableFuture<End> end() {
    return end;
  }

  /** Completes after the end, once no task of the last stage still runs. */
  public CompletableFuture<Boolean> quiet() {
    return quiet;
  }
}
