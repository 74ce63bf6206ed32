package dev.weft.benchmarks.harness;

import dev.weft.benchmarks.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What ten times the input costs Weft in the same heap, with Spark beside it at that size. */
final class Growth {
  private static final int FACTOR = 10;

  private final Options options;
  private final Site site;
  private final StringBuilder table = new StringBuilder();

  Growth(Options options) {
    this.options = options;
    site = new Site("local[2]", options.driverMemory(), null);
  }

  /** Returns whether the checksums at each scale agreed. */
  boolean run() throws IOException, InterruptedException {
    Comparison.warmUp(options, site);
    table.append(
        String.format(
            "%s, %s heap, scale %s, medians of %d: whole-process seconds, and peak memory%n",
            site.master(), site.driverMemory(), options.scale(), options.runs()));
    table.append(String.format("%-13s%20s%20s%8s", "job", "weft", "weft x" + FACTOR, "growth"));
    options.sparks().forEach(spark -> table.append(String.format("%20s", spark + " x" + FACTOR)));
    table.append(String.format("  checksums%n"));
    boolean agreed = true;
    for (Job job : options.jobs()) {
      agreed &= measure(job);
    }
    System.out.print(table);
    return agreed;
  }

  private boolean measure(Job job) throws IOException, InterruptedException {
    Series small = series(Engine.WEFT, job, options.scale());
    List<Series> large = new ArrayList<>();
    for (Engine engine : options.engines()) {
      large.add(series(engine, job, FACTOR * options.scale()));
    }
    for (int round = 0; round < options.runs(); round++) {
      small.runOnce();
      for (Series series : large) {
        series.runOnce();
      }
    }
    Series weft = large.get(0);
    table.append(String.format("%-13s", job)).append(small.cell()).append(weft.cell());
    table.append(String.format(Locale.ROOT, "%8.2f", weft.seconds() / small.seconds()));
    large.stream().skip(1).forEach(spark -> table.append(spark.cell()));
    Checksums ofSmall = Checksums.of(List.of(small));
    Checksums ofLarge = Checksums.of(large);
    table.append(String.format("  %s  %s%n", ofSmall, ofLarge));
    return ofSmall.agree() && ofLarge.agree();
  }

  private Series series(Engine engine, Job job, double scale)
      throws IOException, InterruptedException {
    return new Series(engine, site, job, scale, Comparison.input(job, scale, Path::toString));
  }
}
