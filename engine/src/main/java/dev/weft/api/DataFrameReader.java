package dev.weft.api;

/** Reads text for a program that goes on with {@code javaRDD()}. */
public final class DataFrameReader {
  private final SparkContext context;

  DataFrameReader(SparkContext context) {
    this.context = context;
  }

  public Dataset<String> textFile(String path) {
    return new Dataset<>(context.textFile(path, context.defaultMinPartitions()));
  }

  public Dataset<String> textFile(String... paths) {
    return textFile(String.join(",", paths));
  }
}
