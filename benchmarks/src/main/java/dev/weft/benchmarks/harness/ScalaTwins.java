package dev.weft.benchmarks.harness;

import dev.weft.benchmarks.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Runs each job in Java on Weft, and its twin in Scala on Weft and on Spark. */
final class ScalaTwins {
  private final Options options;
  private final Site site;
  private final List<Double> toJava = new ArrayList<>();
  private final List<Double> toSpark = new ArrayList<>();
  private final StringBuilder table = new StringBuilder();

  ScalaTwins(Options options) {
    for (Job job : options.jobs()) {
      if (!Job.inScala().contains(job)) {
        throw new IllegalArgumentException(
            job + " has no twin in Scala. Choose from " + Job.inScala() + ".");
      }
    }
    this.options = options;
    site = new Site("local[2]", options.driverMemory(), null);
  }

  /** Returns whether all checksums agreed. */
  boolean run() throws IOException, InterruptedException {
    Comparison.warmUp(options, site);
    boolean agreed = true;
    for (Job job : options.jobs()) {
      agreed &= measure(job);
    }
    System.out.printf(
        "%s, scale %s, medians of %d: whole-process seconds%n%-13s%8s%8s%8s%12s%12s  checksum%n%s",
        site.master(),
        options.scale(),
        options.runs(),
        "job",
        "Java",
        "Scala",
        "Spark",
        "Scala/Java",
        "Spark/Scala",
        table);
    if (agreed) {
      System.out.printf(
          Locale.ROOT,
          "%-37s%12.2f%12s%n",
          "geometric mean",
          Comparison.geometricMean(toJava),
          figure(toSpark.isEmpty() ? Double.NaN : Comparison.geometricMean(toSpark)));
    }
    return agreed;
  }

  private boolean measure(Job job) throws IOException, InterruptedException {
    String input = Comparison.input(job, options.scale(), Path::toString);
    List<Series> all = new ArrayList<>();
    all.add(new Series(Engine.WEFT, site, job, options.scale(), input));
    for (Engine engine : options.engines()) {
      all.add(new Series(engine, site.inScala(), job, options.scale(), input));
    }
    for (int round = 0; round < options.runs(); round++) {
      for (Series series : all) {
        series.runOnce();
      }
    }
    double java = all.get(0).seconds();
    double scala = all.get(1).seconds();
    double spark = all.stream().skip(2).mapToDouble(Series::seconds).min().orElse(Double.NaN);
    toJava.add(scala / java);
    if (!Double.isNaN(spark)) {
      toSpark.add(spark / scala);
    }
    Checksums checksums = Checksums.of(all);
    table.append(
        String.format(
            Locale.ROOT,
            "%-13s%8.2f%8.2f%8s%12.2f%12s  %s%n",
            job,
            java,
            scala,
            figure(spark),
            scala / java,
            figure(spark / scala),
            checksums));
    return checksums.agree();
  }

  private static String figure(double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%.2f", value);
  }
}
