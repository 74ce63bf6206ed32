package dev.weft.event;

import java.io.Serializable;

/** Why a task attempt ended. */
public sealed interface TaskEnd extends Serializable {
  /** Whether it was stopped through no fault of its own, which the pages count apart. */
  default boolean killed() {
    return this instanceof Killed || this instanceof CommitDenied;
  }

  default boolean failed() {
    return !(this instanceof Success) && !killed();
  }

  /** It ran to the end. */
  record Success() implements TaskEnd {}

  /** It threw. */
  record Threw(Failure failure) implements TaskEnd {}

  /** A map output could not be read from the named executor, and has to be recomputed. */
  record FetchFailed(
      int shuffleId, int mapPartition, long mapTaskId, String executorId, String message)
      implements TaskEnd {}

  /** The driver stopped it: its job ended, or another attempt won. */
  record Killed(String reason) implements TaskEnd {}

  /** Another attempt holds the right to commit the partition's output. */
  record CommitDenied() implements TaskEnd {}

  /** Its executor went away. */
  record ExecutorLost(String executorId, String reason, boolean taskAtFault) implements TaskEnd {}
}
