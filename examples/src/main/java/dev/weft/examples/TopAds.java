package dev.weft.examples;

import dev.weft.api.JavaSparkContext;
import dev.weft.core.Tuple2;

/** Prints the three most clicked ads of each province. */
public final class TopAds {
  private static final String LAYOUT =
      "'TIME PROVINCE CITY USER AD', with the time in milliseconds";

  private TopAds() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("TopAds INPUT", args)) {
      Examples.parseLines(sc, args[0], LAYOUT, TopAds::provinceAndAd)
          .mapToPair(click -> new Tuple2<>(click, 1L))
          .reduceByKey(Long::sum)
          .mapToPair(
              count -> new Tuple2<>(count._1()._1(), new Tuple2<>(count._1()._2(), count._2())))
          .groupByKey()
          .mapValues(ads -> Examples.top(ads, 3))
          .sortByKey()
          .collect()
          .forEach(province -> System.out.println(province._1() + "\t" + province._2()));
    }
  }

  private static Tuple2<String, String> provinceAndAd(String line) {
    String[] fields = Examples.fields(line, "\\s+", 5);
    if (!fields[0].chars().allMatch(Character::isDigit)) {
      throw new IllegalArgumentException("The time is not a number");
    }
    return new Tuple2<>(fields[1], fields[4]);
  }
}
