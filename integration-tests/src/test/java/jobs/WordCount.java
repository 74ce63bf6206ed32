package jobs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Counts words into files, and prints how the work was spread. */
public final class WordCount {
  public static void main(String[] args) {
    try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
      JavaRDD<String> lines = sc.textFile(args[0]);
      // Each partition also counts its process as a word, which thus goes through the shuffle.
      JavaPairRDD<String, Integer> counts =
          lines
              .mapPartitions(
                  partition -> {
                    List<String> words =
                        new ArrayList<>(List.of("#" + ProcessHandle.current().pid()));
                    partition.forEachRemaining(
                        line -> words.addAll(Arrays.asList(line.split(" "))));
                    return words.iterator();
                  })
              .mapToPair(word -> new Tuple2<>(word, 1))
              .reduceByKey(Integer::sum);
      counts.filter(count -> !count._1().startsWith("#")).saveAsTextFile(args[1]);
      System.out.println("partitions " + lines.getNumPartitions());
      System.out.println("processes " + counts.keys().filter(word -> word.startsWith("#")).count());
    }
  }
}
