package dev.weft.history.model;

/** One task, or the sum of several. */
public interface Measured {
  long get(Metric metric);

  default long shuffleReadBytes() {
    return get(Metric.LOCAL_BYTES) + get(Metric.REMOTE_BYTES);
  }
}
