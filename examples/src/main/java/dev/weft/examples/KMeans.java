package dev.weft.examples;

import dev.weft.api.JavaRDD;
import dev.weft.api.JavaSparkContext;
import dev.weft.core.Tuple2;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the centres of clusters of points by Lloyd's algorithm, and prints each with its size. */
public final class KMeans {
  private static final int MAX_ROUNDS = 100;

  private KMeans() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("KMeans POINTS [CLUSTERS]", args)) {
      int clusters = Examples.count(args, 1, "CLUSTERS", 3);
      JavaRDD<double[]> points =
          Examples.parseLines(sc, args[0], "numbers with spaces between", KMeans::parse).cache();
      double[][] centres = farApart(points, clusters);
      Map<Integer, Tuple2<double[], Long>> sums = Map.of();
      for (int round = 0; round < MAX_ROUNDS; round++) {
        double[][] before = centres.clone();
        sums =
            points
                .mapToPair(point -> new Tuple2<>(nearest(point, before), new Tuple2<>(point, 1L)))
                .reduceByKey((a, b) -> new Tuple2<>(plus(a._1(), b._1()), a._2() + b._2()))
                .collectAsMap();
        sums.forEach(
            (cluster, sum) ->
                centres[cluster] =
                    Arrays.stream(sum._1()).map(total -> total / sum._2()).toArray());
        if (Arrays.deepEquals(before, centres)) {
          break;
        }
      }
      new TreeMap<>(sums)
          .forEach(
              (cluster, sum) ->
                  System.out.println(format(centres[cluster]) + "\t" + sum._2() + " points"));
    }
  }

  private static double[] parse(String line) {
    return Stream.of(line.split("\\s+"))
        .mapToDouble(number -> new BigDecimal(number).doubleValue())
        .toArray();
  }

  /** The first point, and then each time the point that is farthest from those chosen. */
  private static double[][] farApart(JavaRDD<double[]> points, int count) {
    double[][] centres = new double[count][];
    centres[0] = points.first();
    for (int i = 1; i < count; i++) {
      double[][] chosen = Arrays.copyOf(centres, i);
      centres[i] =
          points
              .keyBy(point -> distance(point, chosen[nearest(point, chosen)]))
              .reduce((a, b) -> a._1() >= b._1() ? a : b)
              ._2();
    }
    return centres;
  }

  private static int nearest(double[] point, double[][] centres) {
    return IntStream.range(0, centres.length)
        .boxed()
        .min(Comparator.comparingDouble(i -> distance(point, centres[i])))
        .orElseThrow();
  }

  private static double distance(double[] point, double[] centre) {
    if (point.length != centre.length) {
      throw new IllegalArgumentException(
          "Malformed line: '"
              + format(point)
              + "'. Expected "
              + centre.length
              + " numbers, as in the first line.");
    }
    return IntStream.range(0, point.length)
        .mapToDouble(i -> Math.pow(point[i] - centre[i], 2))
        .sum();
  }

  private static double[] plus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray();
  }

  private static String format(double[] point) {
    return Arrays.stream(point)
        .mapToObj(number -> String.format(Locale.ROOT, "%.2f", number))
        .collect(Collectors.joining(" "));
  }
}
