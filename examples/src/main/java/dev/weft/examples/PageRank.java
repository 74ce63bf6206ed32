package dev.weft.examples;

import dev.weft.api.JavaPairRDD;
import dev.weft.api.JavaRDD;
import dev.weft.api.JavaSparkContext;
import dev.weft.core.Tuple2;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Prints the ten pages of the highest rank. The ranks add up to the number of pages. */
public final class PageRank {
  private static final double DAMPING = 0.85;

  private PageRank() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("PageRank LINKS [ROUNDS]", args)) {
      int rounds = Examples.count(args, 1, "ROUNDS", 20);
      JavaPairRDD<String, String> edges =
          Examples.parseLines(sc, args[0], "'FROM TO'", line -> Examples.fields(line, "\\s+", 2))
              .mapToPair(fields -> new Tuple2<>(fields[0], fields[1]))
              .distinct();
      // Partitioned and cached once, so that no round shuffles the links again.
      JavaPairRDD<String, List<String>> links =
          edges
              .cogroup(edges.mapToPair(Tuple2::swap))
              .mapValues(sides -> listOf(sides._1()))
              .cache();
      long pages = links.count();
      JavaPairRDD<String, Double> ranks = links.mapValues(targets -> 1.0);
      for (int round = 0; round < rounds; round++) {
        JavaRDD<Tuple2<List<String>, Double>> ranked = links.join(ranks).values();
        // A page without links gives its rank to every page.
        double stranded =
            ranked.filter(page -> page._1().isEmpty()).mapToDouble(Tuple2::_2).sum() / pages;
        JavaPairRDD<String, Double> received =
            ranked
                .flatMapToPair(
                    page ->
                        page._1().stream()
                            .map(target -> new Tuple2<>(target, page._2() / page._1().size()))
                            .iterator())
                .reduceByKey(links.partitioner().get(), Double::sum);
        ranks =
            links
                .leftOuterJoin(received)
                .mapValues(page -> 1 - DAMPING + DAMPING * (stranded + page._2().or(0.0)));
      }
      ranks
          .map(Tuple2::swap)
          .top(10)
          .forEach(page -> System.out.printf(Locale.ROOT, "%s\t%.4f%n", page._2(), page._1()));
    }
  }

  private static List<String> listOf(Iterable<String> targets) {
    List<String> list = new ArrayList<>();
    targets.forEach(list::add);
    return list;
  }
}
