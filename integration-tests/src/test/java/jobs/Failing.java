package jobs;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Fails in the way that its argument names. */
public final class Failing {
  private static final List<ByteBuffer> HOARD = new ArrayList<>();

  public static void main(String[] args) throws IOException {
    if (args[0].equals("twice")) {
      // Like a job that finds the first attempt's output in its way.
      Files.createFile(Path.of(args[1]));
    }
    try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
      System.out.println("before the end");
      JavaRDD<String> rows = sc.parallelize(List.of("1", "seven"), 2);
      switch (args[0]) {
        case "exit" -> System.exit(7);
        case "halt" -> rows.foreach(row -> Runtime.getRuntime().halt(3));
        case "memory" -> rows.foreach(row -> hoard());
        default -> rows.map(Failing::parse).collect();
      }
    }
  }

  private static int parse(String row) {
    return Integer.parseInt(row);
  }

  private static void hoard() {
    HOARD.add(ByteBuffer.allocateDirect(700 << 20));
    Gate.until(() -> false);
  }
}
