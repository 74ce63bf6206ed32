package dev.weft.benchmarks.jobs;

import dev.weft.benchmarks.Answers;
import dev.weft.benchmarks.Seeded;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/** A short job with every kind of stage, for killing executors under. */
final class Stages {
  private Stages() {}

  static String run(JavaSparkContext sc, double scale) {
    // The harness starts killing once it sees this line, and by then an executor is at work.
    System.out.println("ready " + sc.parallelize(List.of(1, 2), 2).count());
    long keys = Seeded.scaled(100_000, scale);
    LongAccumulator made = sc.sc().longAccumulator();
    JavaPairRDD<Long, Long> pairs =
        Range.pairs(
                sc,
                keys * 5,
                Main.PARTITIONS,
                i -> {
                  made.add(1);
                  return new Tuple2<>(Seeded.below(keys, i), i);
                })
            .repartition(Main.PARTITIONS - 1)
            .cache();
    JavaPairRDD<Long, Long> sorted =
        pairs
            .reduceByKey(Long::sum, Main.PARTITIONS)
            .join(pairs)
            .mapToPair(row -> new Tuple2<>(row._2()._2(), row._2()._1()))
            .sortByKey();
    String rows =
        Checksum.of(
            sorted.zipWithIndex(),
            row -> Answers.hash(Answers.hash(row._1()._1(), row._1()._2()), row._2()));
    return rows + ":" + made.value();
  }
}
