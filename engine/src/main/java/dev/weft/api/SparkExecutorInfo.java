package dev.weft.api;

import java.io.Serializable;

/** A live executor, as the status tracker last saw it. */
public interface SparkExecutorInfo extends Serializable {
  String host();

  int port();

  int numRunningTasks();
}
