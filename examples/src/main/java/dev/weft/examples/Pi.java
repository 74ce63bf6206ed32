package dev.weft.examples;

import dev.weft.api.JavaSparkContext;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Estimates pi from the share of random points in a square that fall within its circle. */
public final class Pi {
  private static final int POINTS_PER_SLICE = 1_000_000;

  private Pi() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("Pi [SLICES]", args)) {
      int slices = Examples.count(args, 0, "SLICES", 4);
      List<Integer> seeds = IntStream.range(0, slices).boxed().toList();
      long inside = sc.parallelize(seeds, slices).map(Pi::pointsInside).reduce(Long::sum);
      System.out.println("Pi is roughly " + 4.0 * inside / ((long) slices * POINTS_PER_SLICE));
    }
  }

  /** Seeded, so that a task that runs again gives the same count. */
  private static long pointsInside(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    long inside = 0;
    for (int i = 0; i < POINTS_PER_SLICE; i++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      inside += x * x + y * y <= 1 ? 1 : 0;
    }
    return inside;
  }
}
