package dev.weft.api;

/** The base of the three kinds of RDD, which compiled programs may name. */
public abstract class AbstractJavaRDDLike<T, This extends JavaRDDLike<T, This>>
    implements JavaRDDLike<T, This> {
  private static final long serialVersionUID = 1L;

  private final RDD<T> rdd;

  AbstractJavaRDDLike(RDD<T> rdd) {
    this.rdd = rdd;
  }

  @Override
  public RDD<T> rdd() {
    return rdd;
  }

  @Override
  public String toString() {
    return rdd.toString();
  }
}
