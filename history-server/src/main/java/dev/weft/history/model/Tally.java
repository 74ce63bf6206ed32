package dev.weft.history.model;

/** The counts and summed metrics of some tasks. */
public final class Tally implements Measured {
  public int active;
  public int succeeded;
  public int failed;
  public int killed;
  public long taskTime;

  private final long[] sums = new long[Metric.ALL.size()];

  @Override
  public long get(Metric metric) {
    return sums[metric.slot()];
  }

  public int total() {
    return active + succeeded + failed + killed;
  }

  void add(Task task) {
    switch (task.status()) {
      case RUNNING -> active++;
      case SUCCESS -> succeeded++;
      case FAILED -> failed++;
      case KILLED -> killed++;
    }
    taskTime += task.duration();
    task.metrics().addTo(sums);
  }
}
