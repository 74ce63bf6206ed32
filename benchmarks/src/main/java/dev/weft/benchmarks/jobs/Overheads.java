package dev.weft.benchmarks.jobs;

import dev.weft.benchmarks.Answers;
import dev.weft.benchmarks.Seeded;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Jobs with next to no data, which measure start-up and scheduling. */
final class Overheads {
  private Overheads() {}

  static String start(JavaSparkContext sc) {
    JavaPairRDD<String, Integer> counts =
        sc.parallelize(List.of("warp", "weft", "warp"), Main.PARTITIONS)
            .mapToPair(word -> new Tuple2<>(word, 1))
            .reduceByKey(Integer::sum);
    return Checksum.of(counts, count -> Answers.hash(count._1().hashCode(), count._2()));
  }

  static String tasks(JavaSparkContext sc, double scale) {
    List<Integer> numbers = IntStream.range(0, 100).boxed().toList();
    long jobs = Seeded.scaled(200, scale);
    long sum = 0;
    for (long i = 0; i < jobs; i++) {
      long job = i;
      sum += sc.parallelize(numbers, 100).map(n -> Answers.hash(job, n)).reduce(Long::sum);
    }
    return Answers.format(jobs, sum);
  }
}
