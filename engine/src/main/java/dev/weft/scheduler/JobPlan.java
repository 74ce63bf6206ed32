package dev.weft.scheduler;

import dev.weft.task.Command;
import java.util.List;
import java.util.Map;

/**
 * One job, ready to schedule.
 *
 * @param mapStages every stage that it rests on, each after its own parents
 * @param partitions those of the last stage to compute
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record JobPlan(
    int id,
    List<StagePlan> mapStages,
    StagePlan last,
    int[] partitions,
    Effects effects,
    Map<String, String> properties,
    List<Command.AddedFile> files) {

  /** What the last stage's tasks do besides returning records, which decides if they can rerun. */
  public enum Effects {
    NONE,
    /** They write output that counts once it is committed. */
    COMMITTED,
    /** They run the user's code for its effects. */
    IMMEDIATE
  }
}
