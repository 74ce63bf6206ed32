package jobs;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Touches no file. An argument is the master to set in code. */
public final class Count {
  public static void main(String[] args) {
    SparkConf conf = new SparkConf();
    if (args.length > 0) {
      conf.setMaster(args[0]);
    }
    try (JavaSparkContext sc = new JavaSparkContext(conf)) {
      System.out.println(
          sc.parallelize(List.of("a", "b", "a"))
              .mapToPair(word -> new Tuple2<>(word, 1))
              .reduceByKey(Integer::sum)
              .sortByKey()
              .collect());
    }
  }
}
