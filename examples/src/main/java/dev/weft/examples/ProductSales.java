package dev.weft.examples;

import dev.weft.api.JavaPairRDD;
import dev.weft.api.JavaSparkContext;
import dev.weft.core.Tuple2;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/**
 * Reports on the sales of two periods: the best three of each, those above a threshold in both, and
 * totals and averages.
 */
public final class ProductSales {
  private static final String LAYOUT = "a product's id, a tab, and an amount such as 1234.50";

  private ProductSales() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("ProductSales FIRST SECOND [THRESHOLD]", args)) {
      BigDecimal threshold = BigDecimal.valueOf(Examples.count(args, 2, "THRESHOLD", 1000));
      JavaPairRDD<String, BigDecimal> first = read(sc, args[0]);
      JavaPairRDD<String, BigDecimal> second = read(sc, args[1]);
      System.out.println("Top 3 of the first\t" + best(first));
      System.out.println("Top 3 of the second\t" + best(second));
      List<String> above =
          first
              .join(second)
              .filter(sale -> sale._2()._1().min(sale._2()._2()).compareTo(threshold) > 0)
              .sortByKey()
              .keys()
              .collect();
      System.out.println("Above " + threshold + " in both\t" + above);
      first
          .union(second)
          .mapValues(amount -> new Tuple2<>(amount, 1))
          .reduceByKey((a, b) -> new Tuple2<>(a._1().add(b._1()), a._2() + b._2()))
          .mapValues(
              sum ->
                  "total "
                      + sum._1()
                      + "\taverage "
                      + sum._1().divide(BigDecimal.valueOf(sum._2()), 2, RoundingMode.HALF_UP))
          .sortByKey()
          .collect()
          .forEach(product -> System.out.println(product._1() + "\t" + product._2()));
    }
  }

  /** Each product's sales in one period. */
  private static JavaPairRDD<String, BigDecimal> read(JavaSparkContext sc, String path) {
    return JavaPairRDD.fromJavaRDD(Examples.parseLines(sc, path, LAYOUT, ProductSales::parse))
        .reduceByKey(BigDecimal::add);
  }

  private static Tuple2<String, BigDecimal> parse(String line) {
    String[] fields = Examples.fields(line, " *\t *", 2);
    return new Tuple2<>(fields[0], new BigDecimal(fields[1]));
  }

  private static List<Tuple2<String, BigDecimal>> best(JavaPairRDD<String, BigDecimal> sales) {
    return sales.map(Tuple2::swap).top(3).stream().map(Tuple2::swap).toList();
  }
}
