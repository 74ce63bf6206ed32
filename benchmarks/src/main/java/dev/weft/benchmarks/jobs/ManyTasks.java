package dev.weft.benchmarks.jobs;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Runs some number of jobs with 10,000 tasks each, for the sake of their event log. */
public final class ManyTasks {
  private static final int MAPS = 9_900;
  private static final int REDUCES = 100;

  private ManyTasks() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = new JavaSparkContext(new SparkConf().setAppName("many tasks"))) {
      List<Integer> numbers = IntStream.range(0, 4 * MAPS).boxed().toList();
      for (int job = 0; job < Integer.parseInt(args[0]); job++) {
        sc.parallelize(numbers, MAPS)
            .mapToPair(n -> new Tuple2<>(n % 1000, 1L))
            .reduceByKey(Long::sum, REDUCES)
            .count();
      }
    }
  }
}
