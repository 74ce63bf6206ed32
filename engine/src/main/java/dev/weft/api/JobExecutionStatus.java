package dev.weft.api;

/** Where a job stands. */
public enum JobExecutionStatus {
  RUNNING,
  SUCCEEDED,
  FAILED,
  UNKNOWN
}
