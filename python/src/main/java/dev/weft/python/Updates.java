package dev.weft.python;

import dev.weft.core.AccumulatorV2;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries what tasks added to Python's accumulators, as pickles. Being an accumulator itself, it
 * counts each partition once.
 */
final class Updates extends AccumulatorV2<byte[], List<byte[]>> {
  private static final long serialVersionUID = 1L;

  private final ArrayList<byte[]> pickles = new ArrayList<>();

  @Override
  public synchronized boolean isZero() {
    return pickles.isEmpty();
  }

  @Override
  public Updates copy() {
    Updates copy = new Updates();
    copy.merge(this);
    return copy;
  }

  @Override
  public synchronized void reset() {
    pickles.clear();
  }

  @Override
  public synchronized void add(byte[] pickle) {
    pickles.add(pickle);
  }

  @Override
  public synchronized void merge(AccumulatorV2<byte[], List<byte[]>> other) {
    pickles.addAll(other.value());
  }

  @Override
  public synchronized List<byte[]> value() {
    return List.copyOf(pickles);
  }

  /** What has arrived since the last call. */
  synchronized List<byte[]> drain() {
    List<byte[]> arrived = value();
    reset();
    return arrived;
  }
}
