package dev.weft.history.model;

/** The texts that Spark's pages and REST API show for a task that did not throw. */
public final class TaskErrors {
  public static final String COMMIT_DENIED = "TaskCommitDenied (Driver denied task commit)";

  private TaskErrors() {}

  public static String killed(String reason) {
    return "TaskKilled (" + reason + ")";
  }

  public static String fetchFailed(String executorId, int shuffleId, String message) {
    return "FetchFailed (shuffle " + shuffleId + " on executor " + executorId + "): " + message;
  }

  public static String executorLost(String executorId, boolean taskAtFault, String reason) {
    return "ExecutorLostFailure (executor "
        + executorId
        + " exited "
        + (taskAtFault ? "caused by one of" : "unrelated to")
        + " the running tasks) Reason: "
        + reason;
  }
}
