package dev.weft.benchmarks.micro;

import dev.weft.core.Tuple2;
import dev.weft.operator.ExternalSort;
import dev.weft.operator.Ordering;
import dev.weft.operator.PairInput;
import java.io.IOException;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Encodes pairs, sorts them in memory by their keys' natural order, and decodes them. */
public class SortBenchmark extends PerRecord {
  @Param public Keys keys;

  private List<Tuple2<Object, Long>> pairs;

  @Setup
  public void prepare() {
    pairs = keys.pairs(Integer.MAX_VALUE);
  }

  @Benchmark
  public void sort(Blackhole sink) throws IOException {
    try (LoneTask task = new LoneTask()) {
      new ExternalSort<>(new PairInput.Live(pairs.iterator()), new Ordering<>(null, true), task)
          .forEachRemaining(sink::consume);
    }
  }
}
