package dev.weft.benchmarks.jobs;

import dev.weft.benchmarks.Answers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Counting and sorting plain text. */
final class Texts {
  private Texts() {}

  static String wordCount(JavaRDD<String> lines) {
    JavaPairRDD<String, Integer> counts =
        lines
            .flatMap(line -> Arrays.asList(line.split(" ", -1)).iterator())
            .mapToPair(word -> new Tuple2<>(word, 1))
            .reduceByKey(Integer::sum, Main.PARTITIONS);
    return Checksum.of(counts, count -> Answers.hash(count._1().hashCode(), count._2()));
  }

  /** Fails unless every key follows the one before it, within partitions and between them. */
  static String sort(JavaRDD<String> lines) {
    List<Run> runs =
        lines
            .mapToPair(line -> new Tuple2<>(line.substring(0, 10), line.substring(11)))
            .sortByKey(true, Main.PARTITIONS)
            .mapPartitions(
                records -> {
                  Run run = new Run();
                  records.forEachRemaining(record -> run.add(record._1(), record._2()));
                  return List.of(run).iterator();
                })
            .collect();
    Run all = new Run();
    for (Run run : runs) {
      if (run.count > 0) {
        all.follow(run.first, run.last, run.count, run.sum);
      }
    }
    return Answers.format(all.count, all.sum);
  }

  /** A stretch of sorted records. */
  private static final class Run implements Serializable {
    private static final long serialVersionUID = 1L;

    String first = "";
    String last = "";
    long count;
    long sum;

    void add(String key, String value) {
      follow(key, key, 1, Answers.hash(key.hashCode(), value.hashCode()));
    }

    void follow(String from, String to, long records, long hashes) {
      if (from.compareTo(last) < 0) {
        throw new IllegalStateException("Not sorted: " + from + " comes after " + last);
      }
      if (count == 0) {
        first = from;
      }
      last = to;
      count += records;
      sum += hashes;
    }
  }
}
