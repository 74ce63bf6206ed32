package dev.weft.history.model;

import java.util.Arrays;

/**
 * One task's metrics. Most are zero or small, so they are packed, in the order of {@link Metric},
 * seven bits to a byte; a set top bit means that the number goes on. That is a fifth of a {@code
 * long[]}.
 */
public final class Metrics implements Measured {
  public static final Metrics NONE = new Builder().build();

  private final byte[] packed;

  private Metrics(byte[] packed) {
    this.packed = packed;
  }

  @Override
  public long get(Metric metric) {
    int at = 0;
    for (int skip = metric.slot(); skip > 0; at++) {
      if (packed[at] >= 0) {
        skip--;
      }
    }
    long value = 0;
    for (int shift = 0; ; shift += 7, at++) {
      value |= (packed[at] & 0x7FL) << shift;
      if (packed[at] >= 0) {
        return value;
      }
    }
  }

  /** Adds each metric to its slot. */
  void addTo(long[] sums) {
    int slot = 0;
    int shift = 0;
    for (byte part : packed) {
      sums[slot] += (part & 0x7FL) << shift;
      shift += 7;
      if (part >= 0) {
        slot++;
        shift = 0;
      }
    }
  }

  /** Collects values; those not set are 0. */
  public static final class Builder {
    private final long[] values = new long[Metric.ALL.size()];

    public Builder set(Metric metric, long value) {
      values[metric.slot()] = value;
      return this;
    }

    public Metrics build() {
      byte[] bytes = new byte[values.length * 10];
      int size = 0;
      for (long value : values) {
        long rest = value;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
          bytes[size++] = (byte) (rest | 0x80);
        }
        bytes[size++] = (byte) rest;
      }
      return new Metrics(Arrays.copyOf(bytes, size));
    }
  }
}
