package dev.weft.benchmarks.harness;

import dev.weft.benchmarks.Job;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The runs of one job on one engine at one scale. */
final class Series {
  private final Engine engine;
  private final Site site;
  private final Job job;
  private final double scale;
  private final String input;
  private final List<Run.Result> results = new ArrayList<>();

  Series(Engine engine, Site site, Job job, double scale, String input) {
    this.engine = engine;
    this.site = site;
    this.job = job;
    this.scale = scale;
    this.input = input;
  }

  /** Adds a run, and prints its figures to standard error. */
  void runOnce() throws IOException, InterruptedException {
    int number = results.size() + 1;
    Run.Result result = new Run(engine, site, job, scale, input, scale + "-" + number).require();
    results.add(result);
    System.err.printf(
        Locale.ROOT,
        "%s on %s, scale %s, run %d: %.2f s, %d MB, %s%n",
        job,
        engine,
        scale,
        number,
        result.seconds(),
        result.peakMegabytes(),
        result.checksum());
  }

  double seconds() {
    return Comparison.median(results, Run.Result::seconds);
  }

  List<String> checksums() {
    return results.stream().map(Run.Result::checksum).toList();
  }

  /** The medians of time and peak memory, in 20 columns. */
  String cell() {
    double megabytes = Comparison.median(results, Run.Result::peakMegabytes);
    return String.format(Locale.ROOT, "%10.2f s %4.0f MB", seconds(), megabytes);
  }
}
