package dev.weft.benchmarks;

import java.util.SplittableRandom;

/** Draws ranks from 0, each with a weight of 1 / (rank + 1). */
final class Zipf {
  private final double[] cumulative;
  private final double total;

  /** For each equal slice of the total weight, the first rank that reaches into it. */
  private final int[] firstRanks;

  Zipf(int ranks) {
    cumulative = new double[ranks];
    double sum = 0;
    for (int rank = 0; rank < ranks; rank++) {
      sum += 1.0 / (rank + 1);
      cumulative[rank] = sum;
    }
    total = sum;
    firstRanks = new int[ranks + 1];
    int slice = 0;
    for (int rank = 0; rank < ranks; rank++) {
      while (slice <= sliceOf(cumulative[rank])) {
        firstRanks[slice++] = rank;
      }
    }
  }

  int next(SplittableRandom random) {
    double point = random.nextDouble(total);
    int rank = firstRanks[sliceOf(point)];
    while (cumulative[rank] < point) {
      rank++;
    }
    return rank;
  }

  private int sliceOf(double weight) {
    return (int) (weight / total * cumulative.length);
  }
}
