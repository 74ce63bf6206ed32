package dev.weft.api;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** A blocking action on a thread of its own. */
final class AsyncAction<T> extends FutureTask<T> implements JavaFutureAction<T> {
  private final List<Integer> jobIds;
  private final CompletableFuture<Boolean> underWay;

  private AsyncAction(
      Callable<T> action, List<Integer> jobIds, CompletableFuture<Boolean> underWay) {
    super(action);
    this.jobIds = jobIds;
    this.underWay = underWay;
  }

  /** Returns once the first job is submitted, so that jobs start in the order of the calls. */
  static <T> JavaFutureAction<T> start(RDD<?> rdd, Supplier<T> action) {
    List<Integer> jobIds = new CopyOnWriteArrayList<>();
    CompletableFuture<Boolean> underWay = new CompletableFuture<>();
    Supplier<T> onBehalf =
        rdd.driver()
            .jobs()
            .onBehalfOfCaller(
                action,
                id -> {
                  jobIds.add(id);
                  underWay.complete(true);
                });
    AsyncAction<T> future = new AsyncAction<>(onBehalf::get, jobIds, underWay);
    Thread thread = new Thread(future, "weft-async-action");
    thread.setDaemon(true);
    thread.start();
    underWay.join();
    return future;
  }

  @Override
  protected void done() {
    underWay.complete(true);
  }

  /** The interrupt is what tells the waiting thread to cancel the job. */
  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return super.cancel(true);
  }

  @Override
  public List<Integer> jobIds() {
    return List.copyOf(jobIds);
  }
}
