package dev.weft.core;

/** Runs when a task fails, before its completion listeners. */
@FunctionalInterface
public interface TaskFailureListener {
  void onTaskFailure(TaskContext context, Throwable error);
}
