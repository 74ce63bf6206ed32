package jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;

/** Prints what reached the driver and an executor from outside. */
public final class Echo {
  public static void main(String[] args) throws Exception {
    for (String arg : args) {
      System.out.println("argument <" + arg + ">");
    }
    try (JavaSparkContext sc =
        new JavaSparkContext(new SparkConf().set("spark.test.layer", "code"))) {
      System.out.println("layer " + sc.getConf().get("spark.test.layer"));
      System.out.println("from file " + sc.getConf().get("spark.test.file"));
      System.out.println("hadoop " + sc.hadoopConfiguration().get("test.key"));
      System.out.println("driver " + surroundings());
      System.out.println(
          "executor " + sc.parallelize(List.of(1), 1).map(one -> surroundings()).first());
    }
  }

  private static String surroundings() throws Exception {
    return String.join(
        " | ",
        Files.readString(Path.of(SparkFiles.get("别名 one.txt"))),
        Files.readString(Path.of(SparkFiles.get("zipped"), "inner.txt")),
        Files.readString(Path.of(SparkFiles.get("data.tar.gz"), "inner.txt")),
        ownVersionOf("com.google.protobuf.ByteString"),
        ownVersionOf("com.fasterxml.jackson.databind.ObjectMapper"),
        ownVersionOf("com.google.common.base.Strings"),
        "Java " + Runtime.version().feature(),
        System.getProperty("test.option"),
        System.getenv("TEST_VARIABLE"));
  }

  private static String ownVersionOf(String className) throws ReflectiveOperationException {
    return (String) Class.forName(className).getField("VERSION").get(null);
  }
}
