package jobs;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Waits at a gate with rows in cache, shuffle and, given little memory, spill files. */
public final class Spilling {
  /** Every row holds it. */
  public static final String WORD = "confidential";

  public static final int ROWS = 100_000;

  public static void main(String[] args) {
    String gate = args[0];
    try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
      System.out.println(
          sc.parallelize(List.of(ROWS), 1)
              .flatMap(rows -> IntStream.range(0, rows).iterator())
              .mapToPair(n -> new Tuple2<>(n, WORD + n))
              .persist(StorageLevel.DISK_ONLY())
              .sortByKey(false, 1)
              .map(
                  row -> {
                    if (row._1() == ROWS - 1) {
                      Gate.holdFirst(gate);
                    }
                    return row;
                  })
              .count());
    }
  }
}
