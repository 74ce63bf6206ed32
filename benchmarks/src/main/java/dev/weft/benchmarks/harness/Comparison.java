package dev.weft.benchmarks.harness;

import dev.weft.benchmarks.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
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
  private final List<Engine> engines = new ArrayList<>(List.of(Engine.WEFT));
  private final List<Double> ratios = new ArrayList<>();

  Comparison(Options options, Site site, Placement placement) {
    this.options = options;
    this.site = site;
    this.placement = placement;
    engines.addAll(options.sparks());
  }

  /** Returns whether all checksums agreed. */
  boolean run() throws IOException, InterruptedException {
    // Not timed: the first start fills the page cache, and builds Weft's class-data archive.
    for (Engine engine : engines) {
      new Run(engine, site, Job.START, 1, "-", "warm-up").require();
    }
    System.out.printf(
        "%s, scale %s, medians of %d: whole-process seconds, and the driver's peak memory%n",
        site.master(), options.scale(), options.runs());
    StringBuilder header = new StringBuilder(String.format("%-13s", "job"));
    engines.forEach(engine -> header.append(String.format("%20s", engine)));
    System.out.println(header + (engines.size() > 1 ? "   ratio" : "") + "  checksum");
    boolean agreed = true;
    for (Job job : options.jobs()) {
      agreed &= print(job, measure(job));
    }
    if (!ratios.isEmpty() && agreed) {
      System.out.printf(Locale.ROOT, "geometric mean: %.2f%n", geometricMean(ratios));
    }
    return agreed;
  }

  private Map<Engine, List<Run.Result>> measure(Job job) throws IOException, InterruptedException {
    String input = "-";
    if (job.input().isPresent()) {
      input = placement.place(job.input().get().file(Checkout.DATA, options.scale()));
    }
    Map<Engine, List<Run.Result>> results = new EnumMap<>(Engine.class);
    for (int round = 1; round <= options.runs(); round++) {
      for (Engine engine : engines) {
        Run run = new Run(engine, site, job, options.scale(), input, Integer.toString(round));
        results.computeIfAbsent(engine, key -> new ArrayList<>()).add(run.require());
      }
    }
    return results;
  }

  private boolean print(Job job, Map<Engine, List<Run.Result>> results) {
    StringBuilder row = new StringBuilder(String.format("%-13s", job));
    List<Double> times = new ArrayList<>();
    Set<String> checksums = new LinkedHashSet<>();
    for (List<Run.Result> runs : results.values()) {
      double seconds = median(runs, Run.Result::seconds);
      double megabytes = median(runs, Run.Result::peakMegabytes);
      row.append(String.format(Locale.ROOT, "%10.2f s %4.0f MB", seconds, megabytes));
      times.add(seconds);
      runs.forEach(run -> checksums.add(run.checksum()));
    }
    if (times.size() > 1) {
      double ratio = Collections.min(times.subList(1, times.size())) / times.get(0);
      ratios.add(ratio);
      row.append(String.format(Locale.ROOT, "%8.2f", ratio));
    }
    boolean agreed = checksums.size() == 1;
    System.out.println(row + (agreed ? "  " : "  DIFFERENT: ") + String.join(" ", checksums));
    return agreed;
  }

  static <T> double median(List<T> items, ToDoubleFunction<T> figure) {
    double[] sorted = items.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  static double geometricMean(List<Double> values) {
    return Math.exp(values.stream().mapToDouble(Math::log).average().orElseThrow());
  }
}
