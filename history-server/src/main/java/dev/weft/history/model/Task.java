package dev.weft.history.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a partition. Times are milliseconds since the epoch, and 0 if they have not come.
 *
 * @param error why it failed or was killed, with the trace if there is one
 */
public record Task(
    long id,
    int stageId,
    int stageAttempt,
    int index,
    int partition,
    int attempt,
    long launchTime,
    long finishTime,
    long gettingResultTime,
    String executorId,
    String host,
    String locality,
    boolean speculative,
    Status status,
    @Nullable String error,
    List<Update> accumulators,
    Metrics metrics)
    implements Measured {

  /** The names are those of the REST API. */
  public enum Status {
    RUNNING,
    SUCCESS,
    FAILED,
    KILLED
  }

  /** What the task added to a named accumulator, and the total after that. */
  public record Update(long id, String name, String update, String value) {}

  @Override
  public long get(Metric metric) {
    return metrics.get(metric);
  }

  /** From launch to finish; 0 while it runs. */
  public long duration() {
    return Math.max(0, finishTime - launchTime);
  }

  /** From launch to finish, or to now. */
  public long duration(long now) {
    return status == Status.RUNNING ? Math.max(0, now - launchTime) : duration();
  }

  /** The part of its duration that the executor does not account for. */
  public long schedulerDelay() {
    return Math.max(
        0,
        duration()
            - get(Metric.RUN_TIME)
            - get(Metric.DESERIALIZE_TIME)
            - get(Metric.RESULT_TIME)
            - gettingResultTime);
  }
}
