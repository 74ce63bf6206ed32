package dev.weft.examples;

import dev.weft.api.JavaRDD;
import dev.weft.api.JavaSparkContext;
import dev.weft.core.Broadcast;
import dev.weft.core.Tuple2;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Prints, for each of the ten hottest categories, the ten sessions that clicked it most. */
public final class TopSessions {
  private TopSessions() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("TopSessions VISITS", args)) {
      JavaRDD<Visit> visits = Visit.read(sc, args[0]).cache();
      List<Long> hottest = HotCategories.hottest(visits).stream().map(Tuple2::_1).toList();
      Broadcast<Set<Long>> wanted = sc.broadcast(new HashSet<>(hottest));
      Map<Long, List<Tuple2<String, Long>>> sessions =
          visits
              .filter(visit -> wanted.value().contains(visit.clicked()))
              .mapToPair(visit -> new Tuple2<>(new Tuple2<>(visit.clicked(), visit.session()), 1L))
              .reduceByKey(Long::sum)
              .mapToPair(
                  count -> new Tuple2<>(count._1()._1(), new Tuple2<>(count._1()._2(), count._2())))
              .groupByKey()
              .mapValues(clicks -> Examples.top(clicks, 10))
              .collectAsMap();
      hottest.forEach(
          category ->
              System.out.println(category + "\t" + sessions.getOrDefault(category, List.of())));
    }
  }
}
