package dev.weft.cluster;

import dev.weft.conf.ClusterSettings;
import dev.weft.conf.Settings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** Decides when so many executors have failed that replacing them is pointless. */
final class FailureBudget {
  private record Entry(long nanos, String reason) {}

  private final Optional<Integer> configured;
  private final long windowNanos;
  private final Deque<Entry> failures = new ArrayDeque<>();

  FailureBudget(Settings settings) {
    configured = settings.find(ClusterSettings.MAX_EXECUTOR_FAILURES);
    windowNanos =
        settings
            .find(ClusterSettings.EXECUTOR_FAILURE_WINDOW)
            .map(Duration::toNanos)
            .orElse(Long.MAX_VALUE);
  }

  /**
   * Counts a failure, and returns the application's last words if it was one too many.
   *
   * @param executors the most that were ever wanted at once
   */
  Optional<String> count(String reason, int executors, long nowNanos) {
    failures.removeIf(failure -> nowNanos - failure.nanos() > windowNanos);
    failures.add(new Entry(nowNanos, reason));
    if (failures.size() < configured.orElse(Math.max(3, 2 * executors))) {
      return Optional.empty();
    }
    return Optional.of(
        "Max number of executor failures ("
            + failures.size()
            + ") reached; "
            + ClusterSettings.MAX_EXECUTOR_FAILURES.key()
            + " sets it. The first: "
            + failures.element().reason());
  }
}
