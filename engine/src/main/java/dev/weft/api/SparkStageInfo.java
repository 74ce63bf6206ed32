package dev.weft.api;

import java.io.Serializable;

/** A stage's latest attempt, as the status tracker last saw it. */
public interface SparkStageInfo extends Serializable {
  int stageId();

  int currentAttemptId();

  long submissionTime();

  String name();

  int numTasks();

  int numActiveTasks();

  int numCompletedTasks();

  int numFailedTasks();
}
