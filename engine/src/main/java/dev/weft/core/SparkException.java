package dev.weft.core;

import org.jspecify.annotations.Nullable;

/** A job failed, or the application cannot do what was asked. Thrown without being declared. */
public class SparkException extends Exception {
  private static final long serialVersionUID = 1L;

  public SparkException(String message) {
    super(message);
  }

  public SparkException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
