package dev.weft.conf;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Dynamic allocation: the number of executors follows the work. */
public final class ScalingSettings {
  public static final Setting<Boolean> ENABLED =
      Setting.flag(
          "spark.dynamicAllocation.enabled",
          false,
          "Ask for executors while tasks wait, and release idle ones that hold nothing still needed.");
  public static final Setting<Integer> MIN_EXECUTORS =
      Setting.integer(
          "spark.dynamicAllocation.minExecutors", "0", 0, "The fewest executors to keep.");
  public static final Setting<Integer> MAX_EXECUTORS =
      Setting.integer(
          "spark.dynamicAllocation.maxExecutors",
          null,
          1,
          "The most executors to ask for. If unset, there is no limit.");
  public static final Setting<Integer> INITIAL_EXECUTORS =
      Setting.integer(
          "spark.dynamicAllocation.initialExecutors",
          "0",
          0,
          "How many to start with, unless the minimum or a `spark.executor.instances` that was set is larger.");
  public static final Setting<Double> ALLOCATION_RATIO =
      Setting.number(
          "spark.dynamicAllocation.executorAllocationRatio",
          "1",
          0,
          1,
          "The share of the tasks to have cores for.");
  public static final Setting<Duration> BACKLOG_TIMEOUT =
      Setting.duration(
          "spark.dynamicAllocation.schedulerBacklogTimeout",
          "1s",
          TimeUnit.SECONDS,
          "How long tasks wait before one more executor is asked for.");
  public static final Setting<Duration> SUSTAINED_BACKLOG_TIMEOUT =
      Setting.duration(
          "spark.dynamicAllocation.sustainedSchedulerBacklogTimeout",
          null,
          TimeUnit.SECONDS,
          "The time between further requests, each twice the last. If unset, the same as before the first.");
  public static final Setting<Duration> IDLE_TIMEOUT =
      Setting.duration(
          "spark.dynamicAllocation.executorIdleTimeout",
          "60s",
          TimeUnit.SECONDS,
          "How long an executor may be of no use before it is released.");

  private ScalingSettings() {}
}
