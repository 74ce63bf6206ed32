package dev.weft.api;

import java.io.Serializable;

/** A job, as the status tracker last saw it. */
public interface SparkJobInfo extends Serializable {
  int jobId();

  int[] stageIds();

  JobExecutionStatus status();
}
