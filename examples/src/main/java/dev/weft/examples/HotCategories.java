package dev.weft.examples;

import dev.weft.api.JavaRDD;
import dev.weft.api.JavaSparkContext;
import dev.weft.core.Tuple2;
import java.util.List;

/** Prints the ten hottest categories of a shop, counted with reduceByKey. */
public final class HotCategories {
  private HotCategories() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("HotCategories VISITS", args)) {
      hottest(Visit.read(sc, args[0]))
          .forEach(entry -> System.out.println(entry._1() + "\t" + entry._2()));
    }
  }

  static List<Tuple2<Long, Heat>> hottest(JavaRDD<Visit> visits) {
    return Heat.topTen(
        visits
            .flatMapToPair(visit -> visit.heat().iterator())
            .reduceByKey(Heat::plus)
            .collectAsMap());
  }
}
