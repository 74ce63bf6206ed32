package dev.weft.scheduler;

import java.util.Map;
import java.util.Set;

/**
 * What the scheduler has to do at one moment, for deciding how many executors to have, and where.
 *
 * @param waitingByHost how many of the waiting tasks have their data on each host
 * @param dispensable executors that run nothing and hold no needed map output or cached block
 * @param avoidedHosts hosts on which tasks keep failing
 */
public record Workload(
    int waitingTasks,
    int runningTasks,
    Map<String, Integer> waitingByHost,
    Set<String> dispensable,
    Set<String> avoidedHosts) {}
