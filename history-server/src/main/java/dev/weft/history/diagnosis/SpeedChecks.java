package dev.weft.history.diagnosis;

import dev.weft.history.model.Application;
import dev.weft.history.model.Metric;
import dev.weft.history.model.Quantiles;
import dev.weft.history.model.Stage;
import dev.weft.history.model.Tally;
import dev.weft.history.model.Task;
import dev.weft.history.model.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds stages that lost time. Each check has a floor, below which nobody would care. */
final class SpeedChecks {
  private static final int SKEW_FACTOR = 4;
  private static final int DATA_SKEW_FACTOR = 3;
  private static final long SKEW_MILLIS = 1000;

  /**
   * Higher, because the first task in a new JVM is slow by seconds without anything being wrong.
   */
  private static final long STRAGGLER_MILLIS = 10_000;

  private static final long SPILL_BYTES = 16 << 20;
  private static final long GC_MILLIS = 5000;
  private static final double GC_SHARE = 0.2;
  private static final int FLOOD_IN_STAGE = 2000;
  private static final int FLOOD_IN_APPLICATION = 10_000;
  private static final long TINY_MILLIS = 20;

  private SpeedChecks() {}

  static List<Finding> of(Application app) {
    List<Finding> findings = new ArrayList<>();
    for (Stage stage : app.stages()) {
      skew(stage, app.now()).ifPresent(findings::add);
      spill(stage).ifPresent(findings::add);
      gc(app, stage).ifPresent(findings::add);
      flood(stage.tally, FLOOD_IN_STAGE, stage).ifPresent(findings::add);
    }
    if (findings.stream().noneMatch(finding -> finding.kind() == Finding.Kind.TINY_TASKS)) {
      flood(app.tally, FLOOD_IN_APPLICATION, null).ifPresent(findings::add);
    }
    // A loop runs one line as many stages, and the worst of them speaks for all.
    return List.copyOf(
        findings.stream()
            .collect(
                Collectors.toMap(
                    finding -> List.of(finding.kind(), finding.source()),
                    finding -> finding,
                    BinaryOperator.maxBy(Comparator.comparingLong(Finding::costMillis)),
                    LinkedHashMap::new))
            .values());
  }

  private static Optional<Finding> skew(Stage stage, long now) {
    if (stage.duration(now) < SKEW_MILLIS) {
      return Optional.empty();
    }
    List<Task> done = stage.successes();
    // A task that still runs is the usual reason for opening the page of a live application.
    Task slowest =
        stage.tasks().stream()
            .filter(
                task ->
                    task.status() == Task.Status.SUCCESS
                        || (task.status() == Task.Status.RUNNING
                            && stage.status == Stage.Status.ACTIVE))
            .max(Comparator.comparingLong(task -> task.duration(now)))
            .orElse(null);
    if (slowest == null
        || done.size() < 3
        || (done.size() < stage.taskCount / 2 && stage.status == Stage.Status.ACTIVE)) {
      return Optional.empty();
    }
    long longest = slowest.duration(now);
    long median = new Quantiles(done, Task::duration).at(0.5);
    long medianRecords = new Quantiles(done, SpeedChecks::records).at(0.5);
    boolean moreData = records(slowest) >= Math.max(1000, DATA_SKEW_FACTOR * medianRecords);
    if (longest < SKEW_FACTOR * median
        || longest - median < (moreData ? SKEW_MILLIS : STRAGGLER_MILLIS)
        || longest < stage.duration(now) / 4) {
      return Optional.empty();
    }
    boolean running = slowest.status() == Task.Status.RUNNING;
    String evidence =
        "Partition "
            + slowest.partition()
            + (running ? " has run for " : " took ")
            + Units.duration(longest)
            + "; the median of "
            + Units.count(done.size(), "task")
            + " is "
            + Units.duration(median)
            + "."
            + (running
                ? ""
                : " It read "
                    + Units.count(records(slowest), "record")
                    + ", against a median of "
                    + Units.count(medianRecords)
                    + ".");
    String advice;
    if (!moreData) {
      advice =
          running
              ? "Look at the log of executor "
                  + slowest.executorId()
                  + " for what the task is doing."
              : "It had no more data than the others. If "
                  + slowest.host()
                  + " is slow, set spark.speculation=true.";
    } else if (slowest.get(Metric.READ_RECORDS) > slowest.get(Metric.INPUT_RECORDS)) {
      advice =
          "A few keys hold most of the rows. Find them with countByKey on a sample, and handle them apart or add a random suffix to them.";
    } else {
      advice = "One input split is much larger than the rest. Call repartition after reading it.";
    }
    return Optional.of(
        new Finding(
            Finding.Kind.SKEW,
            "One task holds up stage " + stage.id,
            evidence,
            stage.info.name(),
            advice,
            stage,
            longest - median));
  }

  private static long records(Task task) {
    return task.get(Metric.INPUT_RECORDS) + task.get(Metric.READ_RECORDS);
  }

  private static Optional<Finding> spill(Stage stage) {
    long bytes = stage.tally.get(Metric.DISK_SPILL);
    if (bytes < SPILL_BYTES) {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            Finding.Kind.SPILL,
            "Stage " + stage.id + " spilled " + Units.bytes(bytes) + " to disk",
            "Its "
                + Units.count(stage.taskCount, "task")
                + " had no room for "
                + Units.bytes(Math.max(bytes, stage.tally.get(Metric.MEMORY_SPILL)))
                + " of data, and wrote it out to read it back.",
            stage.info.name(),
            "Use more partitions, such as "
                + Units.count(4L * stage.taskCount)
                + ", so that each fits in memory.",
            stage,
            stage.tally.taskTime));
  }

  private static Optional<Finding> gc(Application app, Stage stage) {
    long paused = stage.tally.get(Metric.GC_TIME);
    long ran = Math.max(paused, stage.tally.get(Metric.RUN_TIME));
    if (paused < GC_MILLIS || paused < GC_SHARE * ran) {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            Finding.Kind.GC,
            "Stage "
                + stage.id
                + " spent "
                + Units.percent(paused, ran)
                + " of its time collecting garbage",
            "Its tasks ran for "
                + Units.duration(ran)
                + ", and were paused for "
                + Units.duration(paused)
                + " of that.",
            stage.info.name(),
            "Raise " + Diagnosis.memoryFlag(app) + ".",
            stage,
            paused));
  }

  private static Optional<Finding> flood(Tally tally, int many, @Nullable Stage stage) {
    long ran = tally.get(Metric.RUN_TIME);
    if (tally.succeeded < many || ran >= TINY_MILLIS * tally.succeeded) {
      return Optional.empty();
    }

    return Optional.of(
        new Finding(
            Finding.Kind.TINY_TASKS,
            (stage == null ? "The application" : "Stage " + stage.id)
                + " ran "
                + Units.count(tally.succeeded, "tiny task"),
            String.format(
                Locale.ROOT,
                "Each took %.1f ms on average, from launch to finish, so starting them is much of the cost.",
                (double) tally.taskTime / tally.total()),
            stage == null ? "" : stage.info.name(),
            "Use fewer partitions, with coalesce or the operator's partition count, so that a task works for 100 ms or more.",
            stage,
            tally.taskTime));
  }
}
