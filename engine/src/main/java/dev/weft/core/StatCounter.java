package dev.weft.core;

import java.io.Serializable;

/** Count, mean, variance and range of some numbers, by Welford's and Chan's stable updates. */
public class StatCounter implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Beyond this ratio of counts, moving the larger side's mean loses less than a weighted sum. */
  private static final int LOPSIDED = 10;

  private long count;
  private double mean;
  private double squaredDeviations;
  private double max = Double.NEGATIVE_INFINITY;
  private double min = Double.POSITIVE_INFINITY;

  public StatCounter() {}

  /** For the constructor that takes Scala's collections. */
  @Internal
  @SuppressWarnings("this-escape")
  public StatCounter(StatCounter other) {
    merge(other);
  }

  public StatCounter merge(double value) {
    double deviation = value - mean;
    mean += deviation / ++count;
    squaredDeviations += deviation * (value - mean);
    max = Math.max(max, value);
    min = Math.min(min, value);
    return this;
  }

  public StatCounter merge(StatCounter other) {
    if (other.count == 0) {
      return this;
    }
    long total = count + other.count;
    double gap = other.mean - mean;
    if (count == 0) {
      mean = other.mean;
      squaredDeviations = other.squaredDeviations;
    } else {
      if (other.count * LOPSIDED < count) {
        mean += gap * other.count / total;
      } else if (count * LOPSIDED < other.count) {
        mean = other.mean - gap * count / total;
      } else {
        mean = (mean * count + other.mean * other.count) / total;
      }
      squaredDeviations += other.squaredDeviations + gap * gap * count * other.count / total;
    }
    count = total;
    max = Math.max(max, other.max);
    min = Math.min(min, other.min);
    return this;
  }

  public StatCounter copy() {
    return new StatCounter().merge(this);
  }

  public long count() {
    return count;
  }

  public double mean() {
    return mean;
  }

  public double sum() {
    return count * mean;
  }

  public double max() {
    return max;
  }

  public double min() {
    return min;
  }

  public double variance() {
    return popVariance();
  }

  public double popVariance() {
    return count == 0 ? Double.NaN : squaredDeviations / count;
  }

  public double sampleVariance() {
    return count <= 1 ? Double.NaN : squaredDeviations / (count - 1);
  }

  public double stdev() {
    return popStdev();
  }

  public double popStdev() {
    return Math.sqrt(popVariance());
  }

  public double sampleStdev() {
    return Math.sqrt(sampleVariance());
  }

  @Override
  public String toString() {
    return String.format(
        "(count: %d, mean: %f, stdev: %f, max: %f, min: %f)", count, mean, stdev(), max, min);
  }
}
