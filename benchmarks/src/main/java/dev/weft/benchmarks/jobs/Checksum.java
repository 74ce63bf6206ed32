package dev.weft.benchmarks.jobs;

import dev.weft.benchmarks.Answers;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/** A count of records and a sum of their hashes, which no order or partitioning changes. */
final class Checksum {
  private Checksum() {}

  static <K, V> String of(JavaPairRDD<K, V> pairs, Function<Tuple2<K, V>, Long> hash) {
    List<long[]> parts =
        pairs
            .mapPartitions(
                records -> {
                  long[] countAndSum = new long[2];
                  while (records.hasNext()) {
                    countAndSum[0]++;
                    countAndSum[1] += hash.call(records.next());
                  }
                  return List.of(countAndSum).iterator();
                })
            .collect();
    return Answers.format(
        parts.stream().mapToLong(part -> part[0]).sum(),
        parts.stream().mapToLong(part -> part[1]).sum());
  }
}
