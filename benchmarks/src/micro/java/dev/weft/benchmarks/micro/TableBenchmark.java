package dev.weft.benchmarks.micro;

import dev.weft.core.Tuple2;
import dev.weft.operator.Aggregator;
import dev.weft.operator.HashAggregation;
import dev.weft.operator.PairInput;
import java.io.IOException;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Sums by key, in a table that fits the processor's cache and in one that does not. */
public class TableBenchmark extends PerRecord {
  @Param public Keys keys;

  @Param({"1000", "500000"})
  public int distinct;

  private List<Tuple2<Object, Long>> pairs;

  @Setup
  public void prepare() {
    pairs = keys.pairs(distinct);
  }

  @Benchmark
  public void sum(Blackhole sink) throws IOException {
    try (LoneTask task = new LoneTask()) {
      PairInput input = new PairInput.Live(pairs.iterator());
      new HashAggregation<>(input, Aggregator.<Long>reducing(Long::sum), task, 0)
          .forEachRemaining(sink::consume);
    }
  }
}
