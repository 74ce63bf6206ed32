package dev.weft.benchmarks.harness;

import dev.weft.benchmarks.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/** Runs each job on the engines in turn, and prints a table of medians. */
final class Comparison {
  /** Gives the name by which jobs read an input file. */
  interface Placement {
    String place(Path file) throws IOException, InterruptedException;
  }

  private final Options options;
  private final Site site;
  private final Placement placement;
  private final List<Double> ratios = new ArrayList<>();
  private final StringBuilder table = new StringBuilder();

  Comparison(Options options, Site site, Placement placement) {
    this.options = options;
    this.site = site;
    this.placement = placement;
  }

  /** Returns whether all checksums agreed. */
  boolean run() throws IOException, InterruptedException {
    warmUp(options, site);
    addHeader();
    boolean agreed = true;
    for (Job job : options.jobs()) {
      agreed &= measure(job);
    }
    System.out.print(table);
    if (!ratios.isEmpty() && agreed) {
      System.out.printf(Locale.ROOT, "geometric mean: %.2f%n", geometricMean(ratios));
    }
    return agreed;
  }

  /** Not timed: the first start fills the page cache, and builds Weft's class-data archive. */
  static void warmUp(Options options, Site site) throws IOException, InterruptedException {
    for (Engine engine : options.engines()) {
      new Run(engine, site, Job.START, 1, "-", "warm-up").require();
    }
  }

  /** The job's argument for its input, which is generated if need be. */
  static String input(Job job, double scale, Placement placement)
      throws IOException, InterruptedException {
    return job.input().isPresent()
        ? placement.place(job.input().get().file(Checkout.DATA, scale))
        : "-";
  }

  private void addHeader() {
    boolean mapReduce = options.mapReduceRuns() > 0;
    table.append(
        String.format(
            "%s, scale %s, medians of %d%s: whole-process seconds, and the driver's peak memory%n",
            site.master(),
            options.scale(),
            options.runs(),
            mapReduce ? " (MapReduce: " + options.mapReduceRuns() + ")" : ""));
    table.append(String.format("%-13s", "job"));
    options.engines().forEach(engine -> table.append(String.format("%20s", engine)));
    table.append(options.sparks().isEmpty() ? "" : "   ratio");
    table.append(mapReduce ? String.format("%12s%8s", Engine.MAPREDUCE, "ratio") : "");
    table.append(String.format("  checksum%n"));
  }

  private boolean measure(Job job) throws IOException, InterruptedException {
    String input = input(job, options.scale(), placement);
    List<Series> engines = new ArrayList<>();
    for (Engine engine : options.engines()) {
      engines.add(new Series(engine, site, job, options.scale(), input));
    }
    Series mapReduce = new Series(Engine.MAPREDUCE, site, job, options.scale(), input);
    int mapReduceRuns = Job.onMapReduce().contains(job) ? options.mapReduceRuns() : 0;
    for (int round = 0; round < Math.max(options.runs(), mapReduceRuns); round++) {
      if (round < options.runs()) {
        for (Series series : engines) {
          series.runOnce();
        }
      }
      if (round < mapReduceRuns) {
        mapReduce.runOnce();
      }
    }

    table.append(String.format("%-13s", job));
    engines.forEach(series -> table.append(series.cell()));
    double weft = engines.get(0).seconds();
    OptionalDouble spark = engines.stream().skip(1).mapToDouble(Series::seconds).min();
    if (spark.isPresent()) {
      double ratio = spark.getAsDouble() / weft;
      ratios.add(ratio);
      table.append(String.format(Locale.ROOT, "%8.2f", ratio));
    }
    if (mapReduceRuns > 0) {
      double seconds = mapReduce.seconds();
      table.append(String.format(Locale.ROOT, "%10.2f s%8.2f", seconds, seconds / weft));
      engines.add(mapReduce);
    } else if (options.mapReduceRuns() > 0) {
      table.append(String.format("%12s%8s", "-", "-"));
    }
    Checksums checksums = Checksums.of(engines);
    table.append(String.format("  %s%n", checksums));
    return checksums.agree();
  }

  static <T> double median(List<T> items, ToDoubleFunction<T> figure) {
    double[] sorted = items.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  static double geometricMean(List<Double> values) {
    return Math.exp(values.stream().mapToDouble(Math::log).average().orElseThrow());
  }
}
