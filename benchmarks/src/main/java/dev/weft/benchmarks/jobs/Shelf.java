package dev.weft.benchmarks.jobs;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A key of a user's class, with its own equality. */
final class Shelf implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String store;
  private final int product;

  Shelf(String store, int product) {
    this.store = store;
    this.product = product;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Shelf that && product == that.product && store.equals(that.store);
  }

  @Override
  public int hashCode() {
    return Objects.hash(store, product);
  }
}
