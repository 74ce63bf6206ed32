package dev.weft.benchmarks;

/** Numbers that look random and are the same in every run. */
public final class Seeded {
  private Seeded() {}

  /** The output function of SplitMix64. */
  public static long mix(long value) {
    long z = (value + 1) * 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** The number at an index of an even spread from 0 up to a bound. */
  public static long below(long bound, long index) {
    return (mix(index) >>> 1) % bound;
  }

  /** A count at a scale, and at least 1. */
  public static long scaled(long count, double scale) {
    return Math.max(1, Math.round(count * scale));
  }
}
