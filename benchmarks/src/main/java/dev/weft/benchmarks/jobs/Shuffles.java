package dev.weft.benchmarks.jobs;

import dev.weft.benchmarks.Answers;
import dev.weft.benchmarks.Seeded;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Aggregations and joins of made-up records. */
final class Shuffles {
  private Shuffles() {}

  /** 40M long pairs, with keys drawn from 10M. */
  static String aggregate(JavaSparkContext sc, double scale) {
    return sums(sc, Seeded.scaled(40_000_000, scale), Main.PARTITIONS);
  }

  /** 4M long pairs, from 2,000 partitions into 2,000. */
  static String wide(JavaSparkContext sc, double scale) {
    int partitions = (int) Seeded.scaled(2000, Math.min(1, Math.sqrt(scale)));
    return sums(sc, Seeded.scaled(4_000_000, scale), partitions);
  }

  private static String sums(JavaSparkContext sc, long count, int partitions) {
    long keys = Math.max(1, count / 4);
    JavaPairRDD<Long, Long> sums =
        Range.pairs(sc, count, partitions, i -> new Tuple2<>(Seeded.below(keys, i), i))
            .reduceByKey(Long::sum, partitions);
    return Checksum.of(sums, sum -> Answers.hash(sum._1(), sum._2()));
  }

  /** 20M long pairs with 4M names. With skew, half of the pairs have one key. */
  static String join(JavaSparkContext sc, double scale, boolean skewed) {
    long keys = Seeded.scaled(4_000_000, scale);
    JavaPairRDD<Long, Long> facts =
        Range.pairs(
            sc,
            Seeded.scaled(20_000_000, scale),
            Main.PARTITIONS,
            i -> new Tuple2<>(skewed && i % 2 == 0 ? 0 : Seeded.below(keys, i), i));
    JavaPairRDD<Long, String> names =
        Range.pairs(sc, keys, Main.PARTITIONS, i -> new Tuple2<>(i, "name-" + i));
    return Checksum.of(
        facts.join(names, Main.PARTITIONS),
        row -> Answers.hash(Answers.hash(row._1(), row._2()._1()), row._2()._2().hashCode()));
  }

  /** 20M pairs, with keys of a user's class drawn from 2M. */
  static String classKeys(JavaSparkContext sc, double scale) {
    long keys = Seeded.scaled(2_000_000, scale);
    JavaPairRDD<Shelf, Long> sums =
        Range.pairs(
                sc,
                Seeded.scaled(20_000_000, scale),
                Main.PARTITIONS,
                i -> new Tuple2<>(shelf(Seeded.below(keys, i)), i))
            .reduceByKey(Long::sum, Main.PARTITIONS);
    return Checksum.of(sums, sum -> Answers.hash(sum._1().hashCode(), sum._2()));
  }

  private static Shelf shelf(long number) {
    return new Shelf("store-" + number % 200, (int) Seeded.mix(number / 200));
  }
}
