package dev.weft.api;

import dev.weft.driver.JobStatuses;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The progress of recent jobs. It follows the events, so it can lag a moment behind. */
public final class JavaSparkStatusTracker {
  @SuppressWarnings("ArrayRecordComponent") // The interface's type.
  private record JobView(int jobId, int[] stageIds, JobExecutionStatus status)
      implements SparkJobInfo {}

  private record StageView(
      int stageId,
      int currentAttemptId,
      long submissionTime,
      String name,
      int numTasks,
      int numActiveTasks,
      int numCompletedTasks,
      int numFailedTasks)
      implements SparkStageInfo {}

  private record ExecutorView(String host, int port, int numRunningTasks)
      implements SparkExecutorInfo {}

  private final JobStatuses statuses;

  JavaSparkStatusTracker(SparkContext sc) {
    statuses = sc.driver().statuses();
  }

  /** Null asks for the jobs that are in no group. */
  public int[] getJobIdsForGroup(@Nullable String jobGroup) {
    return jobIds(job -> Objects.equals(job.group(), jobGroup));
  }

  public int[] getActiveJobIds() {
    return jobIds(job -> job.succeeded() == null);
  }

  private int[] jobIds(Predicate<JobStatuses.JobStatus> which) {
    return statuses.jobs().stream().filter(which).mapToInt(JobStatuses.JobStatus::id).toArray();
  }

  public int[] getActiveStageIds() {
    return statuses.stages().stream()
        .filter(JobStatuses.StageStatus::active)
        .mapToInt(JobStatuses.StageStatus::id)
        .toArray();
  }

  public @Nullable SparkJobInfo getJobInfo(int jobId) {
    for (JobStatuses.JobStatus job : statuses.jobs()) {
      if (job.id() == jobId) {
        Boolean succeeded = job.succeeded();
        return new JobView(
            jobId,
            job.stageIds().stream().mapToInt(id -> id).toArray(),
            succeeded == null
                ? JobExecutionStatus.RUNNING
                : succeeded ? JobExecutionStatus.SUCCEEDED : JobExecutionStatus.FAILED);
      }
    }
    return null;
  }

  public @Nullable SparkStageInfo getStageInfo(int stageId) {
    return statuses.stages().stream()
        .filter(stage -> stage.id() == stageId)
        .findFirst()
        .map(
            s ->
                new StageView(
                    s.id(),
                    s.attempt(),
                    s.submitTime(),
                    s.name(),
                    s.tasks(),
                    s.running(),
                    s.succeeded(),
                    s.failed()))
        .orElse(null);
  }

  public SparkExecutorInfo[] getExecutorInfos() {
    return statuses.executors().stream()
        .map(e -> new ExecutorView(e.host(), e.port(), e.running()))
        .toArray(SparkExecutorInfo[]::new);
  }
}
