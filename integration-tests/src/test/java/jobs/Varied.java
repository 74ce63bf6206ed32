package jobs;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/**
 * Fills an event log with most kinds of event. Its arguments are the input, the output, and how one
 * task is to go wrong the first time: throw, or halt its process.
 */
public final class Varied {
  public static void main(String[] args) {
    boolean halt = args[2].equals("halt");
    try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
      LongAccumulator lines = sc.sc().longAccumulator("lines");
      JavaPairRDD<String, Integer> lengths =
          sc.textFile(args[0], 4)
              .mapToPair(
                  line -> {
                    lines.add(1);
                    return new Tuple2<>(line, line.length());
                  })
              .reduceByKey(Integer::sum, 3)
              .cache();
      lengths.saveAsTextFile(args[1]);
      lengths
          .join(lengths.mapToPair(pair -> pair))
          .foreachPartition(
              rows -> {
                TaskContext task = TaskContext.get();
                if (task.partitionId() == 1
                    && task.attemptNumber() == 0
                    && task.stageAttemptNumber() == 0) {
                  if (halt) {
                    Runtime.getRuntime().halt(9);
                  }
                  throw new IllegalStateException("only the first time");
                }
              });
      try {
        sc.parallelize(List.of("seven"), 1).map(Integer::parseInt).count();
      } catch (Exception expected) {
        System.out.println("the last job failed");
      }
    }
  }
}
