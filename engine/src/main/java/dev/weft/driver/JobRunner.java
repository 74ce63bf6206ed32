package dev.weft.driver;

import dev.weft.core.SparkException;
import dev.weft.core.Unchecked;
import dev.weft.operator.Iterators;
import dev.weft.rdd.Checkpoint;
import dev.weft.rdd.Lineage;
import dev.weft.rdd.Origin;
import dev.weft.rdd.PartitionFunction;
import dev.weft.rdd.RddNode;
import dev.weft.scheduler.JobHandle;
import dev.weft.scheduler.JobPlan;
import dev.weft.scheduler.Signal;
import dev.weft.scheduler.StagePlan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans and submits jobs, and completes the checkpoints that they began. Thread-safe. */
public final class JobRunner {
  private record Delegation(Origin callSite, IntConsumer onSubmit) {}

  @SuppressWarnings("ThreadLocalUsage") // One for each application.
  private final ThreadLocal<@Nullable Delegation> delegation = new ThreadLocal<>();

  private final Driver driver;
  private final Planner planner;
  private final AtomicInteger nextId = new AtomicInteger();
  private final Map<String, String> refusedGroups = new ConcurrentHashMap<>();

  /** Also keeps a checkpoint from cutting a lineage while it is being planned. */
  private final Object planning = new Object();

  private final Object checkpointing = new Object();
  private volatile boolean anyLocalCheckpoint;

  JobRunner(Driver driver) {
    this.driver = driver;
    planner = new Planner(driver.cleaner);
  }

  /** Runs a job to its end, and then completes the checkpoints in its lineage. */
  public <T, U> RunningJob<U> run(
      RddNode<T> rdd, int[] partitions, JobPlan.Effects effects, PartitionFunction<T, U> finish) {
    RunningJob<U> job = submit(rdd, partitions, effects, finish).join();
    completeCheckpoints(rdd);
    return job;
  }

  public <T, U> RunningJob<U> submit(
      RddNode<T> rdd, int[] partitions, JobPlan.Effects effects, PartitionFunction<T, U> finish) {
    driver.checkRunning();
    String group = driver.localProperties().get().get(LocalProperties.GROUP);
    if (group != null && refusedGroups.containsKey(group)) {
      throw Unchecked.rethrow(
          new SparkException(
              "Job " + nextId.getAndIncrement() + " cancelled " + refusedGroups.get(group)));
    }
    int count = rdd.partitionCount();
    for (int partition : partitions) {
      if (partition < 0 || partition >= count) {
        throw new IllegalArgumentException(
            "Attempting to access a non-existent partition: "
                + partition
                + ". Total number of partitions: "
                + count);
      }
    }
    Delegation caller = delegation.get();
    Origin action = caller == null ? driver.callSite(-1) : caller.callSite();
    List<Object> lineage = new ArrayList<>(List.of(finish));
    JobPlan plan;
    synchronized (planning) {
      List<RddNode<?>> nodes = Lineage.parentsFirst(rdd, edge -> true);
      for (RddNode<?> node : nodes) {
        lineage.add(node);
        lineage.add(node.edges());
      }
      List<StagePlan> mapStages = planner.mapStages(nodes);
      StagePlan last = planner.lastStage(rdd, finish, action);
      plan =
          new JobPlan(
              nextId.getAndIncrement(),
              mapStages,
              last,
              partitions,
              effects,
              driver.localProperties().get(),
              driver.attachments().files());
    }
    JobHandle handle = new JobHandle(partitions.length);
    // The scheduler holds the handle, so the lineage lives to the job's end even if nobody waits.
    handle.retainUntilEnd(lineage);
    driver.loop.post(new Signal.Submitted(plan, handle));
    if (caller != null) {
      caller.onSubmit().accept(plan.id());
    }
    return new RunningJob<>(plan.id(), handle, driver);
  }

  /**
   * Wraps an action for another thread, so that its jobs bear this call site and report their ids.
   */
  public <T> Supplier<T> onBehalfOfCaller(Supplier<T> action, IntConsumer onSubmit) {
    Delegation caller = new Delegation(driver.callSite(-1), onSubmit);
    return () -> {
      delegation.set(caller);
      return action.get();
    };
  }

  /** Fails each later job of a group, for this reason. */
  public void refuse(String group, String reason) {
    refusedGroups.put(group, reason);
  }

  /** After a failure the program may mend a function's fields, which the next job must see. */
  void forgetPlans() {
    planner.forgetPlans();
  }

  /** The id that the next job is likely to get, for naming its output. */
  public int nextJobId() {
    return nextId.get();
  }

  public void checkpointLocally(RddNode<?> node) {
    anyLocalCheckpoint = true;
    node.setLocalCheckpoint(RddNode.LocalCheckpoint.PENDING);
  }

  public void completeCheckpoints(RddNode<?> rdd) {
    if (driver.checkpointDirectory() == null && !anyLocalCheckpoint) {
      return;
    }
    List<RddNode<?>> lineage = Lineage.parentsFirst(rdd, edge -> true);
    // Children first: running a child's missing partitions writes its parents' too.
    Collections.reverse(lineage);
    synchronized (checkpointing) {
      try {
        for (RddNode<?> node : lineage) {
          Checkpoint pending = node.checkpoint();
          if (pending != null && !pending.complete()) {
            complete(node, pending);
          } else if (node.localCheckpoint() == RddNode.LocalCheckpoint.PENDING
              && node.level().isValid()) {
            completeLocally(node);
          }
        }
      } catch (IOException e) {
        throw Unchecked.rethrow(e);
      }
    }
  }

  private void completeLocally(RddNode<?> node) {
    compute(node, uncached(node));
    // If an executor has just been lost, the lineage stays until the next action.
    if (uncached(node).length == 0) {
      synchronized (planning) {
        node.setLocalCheckpoint(RddNode.LocalCheckpoint.COMPLETE);
      }
    }
  }

  private int[] uncached(RddNode<?> node) {
    Set<Integer> cached = PersistedNodes.partitionsIn(driver.persisted().entriesOf(node));
    return IntStream.range(0, node.partitionCount()).filter(i -> !cached.contains(i)).toArray();
  }

  /** An action such as take leaves partitions unread. */
  private <T> void compute(RddNode<T> node, int[] missing) {
    if (missing.length > 0) {
      submit(
              node,
              missing,
              JobPlan.Effects.NONE,
              (records, partition, scope) -> Iterators.of(Iterators.count(records)))
          .join();
    }
  }

  private void complete(RddNode<?> node, Checkpoint pending) throws IOException {
    compute(node, pending.missingPartitions(node.partitionCount()));
    Checkpoint sealed =
        pending.seal(new Checkpoint.Manifest(node.partitionCount(), node.partitioner()));
    synchronized (planning) {
      node.setCheckpoint(sealed);
    }
  }
}
