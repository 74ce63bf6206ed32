package dev.weft.core;

/** Sums and counts floating-point numbers. */
public class DoubleAccumulator extends AccumulatorV2<Double, Double> {
  private static final long serialVersionUID = 1L;

  private double total;
  private long additions;

  public DoubleAccumulator() {}

  @Override
  public boolean isZero() {
    return total == 0 && additions == 0;
  }

  @Override
  public DoubleAccumulator copy() {
    DoubleAccumulator copy = new DoubleAccumulator();
    copy.merge(this);
    return copy;
  }

  @Override
  public void reset() {
    total = 0;
    additions = 0;
  }

  @Override
  public void add(Double value) {
    add(value.doubleValue());
  }

  public void add(double value) {
    total += value;
    additions++;
  }

  @Override
  public void merge(AccumulatorV2<Double, Double> other) {
    DoubleAccumulator that = (DoubleAccumulator) other;
    total += that.total;
    additions += that.additions;
  }

  public void setValue(double value) {
    total = value;
  }

  public long count() {
    return additions;
  }

  public double sum() {
    return total;
  }

  public double avg() {
    return total / additions;
  }

  @Override
  public Double value() {
    return total;
  }
}
