package dev.weft.api;

import java.io.Serializable;

/** An estimate, and an interval that holds the true value with some confidence. */
public record BoundedDouble(double mean, double confidence, double low, double high)
    implements Serializable {
  @Override
  public String toString() {
    return String.format("[%.3f, %.3f]", low, high);
  }
}
