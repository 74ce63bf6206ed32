package dev.weft.core;

/**
 * The RDD cannot do that, such as giving the first of no records. Logs are searched for the name.
 */
public final class SparkUnsupportedOperationException extends UnsupportedOperationException {
  private static final long serialVersionUID = 1L;

  @Internal
  public SparkUnsupportedOperationException(String message) {
    super(message);
  }
}
