package dev.weft.benchmarks;

import java.util.Locale;

/** How a job's records become the one line that must be the same on every engine. */
public final class Answers {
  private Answers() {}

  public static long hash(long first, long second) {
    return Seeded.mix(Seeded.mix(first) + second);
  }

  /** A count of records and the sum of their hashes. */
  public static String format(long count, long sum) {
    return count + ":" + Long.toHexString(sum);
  }

  /** A page's part in the total, which therefore changes if ranks go to the wrong pages. */
  public static double weigh(long page, double rank) {
    return rank * (1 + Seeded.below(1000, page));
  }

  /**
   * The order of additions moves a sum's last digits. Rounding each rank would put some of them on
   * a boundary, so one weighted total is rounded, far above that noise.
   */
  public static String formatRanks(long pages, double total) {
    return String.format(Locale.ROOT, "%d:%.7e", pages, total);
  }
}
