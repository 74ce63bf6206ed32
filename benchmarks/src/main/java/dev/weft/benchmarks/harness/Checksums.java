package dev.weft.benchmarks.harness;

import java.util.List;

/** The distinct checksums of runs that should all have given the same. */
record Checksums(List<String> distinct) {
  static Checksums of(List<Series> all) {
    return new Checksums(
        all.stream().flatMap(series -> series.checksums().stream()).distinct().toList());
  }

  boolean agree() {
    return distinct.size() == 1;
  }

  @Override
  public String toString() {
    return (agree() ? "" : "DIFFERENT: ") + String.join(" ", distinct);
  }
}
