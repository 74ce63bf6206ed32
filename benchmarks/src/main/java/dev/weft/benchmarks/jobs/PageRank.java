package dev.weft.benchmarks.jobs;

import dev.weft.benchmarks.Answers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Ten rounds of PageRank over cached links. */
final class PageRank {
  private PageRank() {}

  static String run(JavaRDD<String> lines) {
    JavaPairRDD<Long, Iterable<Long>> links =
        lines.mapToPair(PageRank::edge).groupByKey(Main.PARTITIONS).cache();
    JavaPairRDD<Long, Double> ranks = links.mapValues(targets -> 1.0);
    for (int round = 0; round < 10; round++) {
      ranks =
          links
              .join(ranks)
              .values()
              .flatMapToPair(page -> shares(page._1(), page._2()))
              .reduceByKey(Double::sum, Main.PARTITIONS)
              .mapValues(sum -> 0.15 + 0.85 * sum);
    }
    Tuple2<Long, Double> total =
        ranks
            .map(rank -> new Tuple2<>(1L, Answers.weigh(rank._1(), rank._2())))
            .reduce((a, b) -> new Tuple2<>(a._1() + b._1(), a._2() + b._2()));
    return Answers.formatRanks(total._1(), total._2());
  }

  private static Tuple2<Long, Long> edge(String line) {
    String[] pages = line.split(" ", -1);
    return new Tuple2<>(Long.parseLong(pages[0]), Long.parseLong(pages[1]));
  }

  private static Iterator<Tuple2<Long, Double>> shares(Iterable<Long> targets, double rank) {
    List<Long> pages = new ArrayList<>();
    targets.forEach(pages::add);
    List<Tuple2<Long, Double>> shares = new ArrayList<>();
    for (Long page : pages) {
      shares.add(new Tuple2<>(page, rank / pages.size()));
    }
    return shares.iterator();
  }
}
