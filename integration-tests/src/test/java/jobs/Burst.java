package jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs three tasks that can only finish together, idles at the gate, and runs one more job. */
public final class Burst {
  public static void main(String[] args) throws IOException {
    String gate = args[0];
    try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
      List<Long> processes =
          sc.parallelize(List.of("a", "b", "c"), 3)
              .map(
                  name -> {
                    Files.writeString(Path.of(gate, name), "");
                    Gate.until(
                        () ->
                            List.of("a", "b", "c").stream()
                                .allMatch(each -> Files.exists(Path.of(gate, each))));
                    return ProcessHandle.current().pid();
                  })
              .collect();
      System.out.println("executors " + new TreeSet<>(processes).size());
      Gate.holdFirst(gate);
      System.out.println("sum " + sc.parallelize(List.of(1, 2, 3), 1).reduce(Integer::sum));
    }
  }
}
