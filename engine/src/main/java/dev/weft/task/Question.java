package dev.weft.task;

import java.io.Serializable;

/** What a task asks the driver, and waits for. */
public sealed interface Question extends Serializable {
  /** Answered with a Boolean. */
  record MayCommit(long taskId) implements Question {}

  /** Answered with a few executors that have, or are fetching, the broadcast. */
  record WhoHasBroadcast(long broadcastId) implements Question {}

  /** Answered with other executors, the best place for a copy first. */
  record WhereToReplicate(int partition, int copies) implements Question {}
}
