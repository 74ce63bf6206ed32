package dev.weft.history.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;

/** Keeps an application within its {@link Retention}. What is still running is never dropped. */
final class Evictor {
  private final Application app;
  private final Retention limits;
  private final Deque<Executor> dead = new ArrayDeque<>();

  /** The stages that hold ended tasks, in the order in which they got their first. */
  private final Set<Stage> holders = new LinkedHashSet<>();

  private int tasks;

  Evictor(Application app, Retention limits) {
    this.app = app;
    this.limits = limits;
  }

  void keep(Stage stage, Task task) {
    if (stage.ended.isEmpty()) {
      holders.add(stage);
    }
    stage.ended.add(task);
    if (++tasks > limits.tasks()) {
      Stage oldest = holders.iterator().next();
      oldest.ended.remove();
      tasks--;
      if (oldest.ended.isEmpty()) {
        oldest.ended = new ArrayDeque<>(0);
        holders.remove(oldest);
      }
    }
  }

  void trimJobs() {
    Iterator<Job> oldest = app.jobs.values().iterator();
    while (app.jobs.size() > limits.jobs() && oldest.hasNext()) {
      if (oldest.next().status != Job.Status.RUNNING) {
        oldest.remove();
      }
    }
  }

  void trimStages() {
    Iterator<Stage> oldest = app.stages.values().iterator();
    while (app.stages.size() > limits.stages() && oldest.hasNext()) {
      Stage stage = oldest.next();
      if (stage.status != Stage.Status.ACTIVE && stage.status != Stage.Status.PENDING) {
        oldest.remove();
        holders.remove(stage);
        tasks -= stage.ended.size();
      }
    }
  }

  void died(Executor executor) {
    dead.add(executor);
    if (dead.size() > limits.deadExecutors()) {
      app.executors.remove(dead.remove().id);
    }
  }
}
