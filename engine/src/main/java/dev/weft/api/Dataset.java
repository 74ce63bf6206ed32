package dev.weft.api;

/** Only a step on the way to an RDD. */
public final class Dataset<T> {
  private final RDD<T> rdd;

  Dataset(RDD<T> rdd) {
    this.rdd = rdd;
  }

  public RDD<T> rdd() {
    return rdd;
  }

  public JavaRDD<T> javaRDD() {
    return rdd.toJavaRDD();
  }

  public JavaRDD<T> toJavaRDD() {
    return javaRDD();
  }
}
