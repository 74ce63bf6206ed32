package dev.weft.scheduler;

import java.util.ArrayList;
import java.util.List;

/** A job that has not ended. */
final class Job {
  final JobPlan plan;
  final JobHandle handle;

  /** Parents first, so its own last stage is last. Map stages may be shared with other jobs. */
  final List<Stage> stages = new ArrayList<>();

  long resultBytes;
  long resultHeap;

  Job(JobPlan plan, JobHandle handle) {
    this.plan = plan;
    this.handle = handle;
  }

  Stage last() {
    return stages.get(stages.size() - 1);
  }
}
