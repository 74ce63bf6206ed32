package dev.weft.rpc;

import static java.util.Objects.requireNonNull;

import dev.weft.core.Unchecked;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Blocking on futures that are known to complete. */
public final class Waits {
  private Waits() {}

  /** The future's value, or the exception it failed with. */
  public static <T> T get(Future<T> future) throws IOException {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw Unchecked.rethrow(requireNonNull(e.getCause()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for another process");
    }
  }

  /** Waits for a future, but no longer than this, and says whether it has completed in any way. */
  public static boolean atMost(Duration limit, CompletableFuture<?> future) {
    try {
      future.get(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException e) {
      return future.isDone();
    }
    return future.isDone();
  }
}
