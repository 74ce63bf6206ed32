package dev.weft.core;

/** Runs when a task ends, in success or failure. */
@FunctionalInterface
public interface TaskCompletionListener {
  void onTaskCompletion(TaskContext context);
}
