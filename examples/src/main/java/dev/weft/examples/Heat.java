package dev.weft.examples;

import dev.weft.core.Tuple2;
import dev.weft.core.Tuple4;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** How popular a category is. */
record Heat(long clicks, long orders, long payments) implements Serializable {
  Heat plus(Heat other) {
    return new Heat(clicks + other.clicks, orders + other.orders, payments + other.payments);
  }

  /** The ten hottest: by clicks, then orders, then payments, and then by the lower id. */
  static List<Tuple2<Long, Heat>> topTen(Map<Long, Heat> categories) {
    return categories.entrySet().stream()
        .map(entry -> new Tuple2<>(entry.getKey(), entry.getValue()))
        .sorted(
            Comparator.comparing(
                entry ->
                    new Tuple4<>(
                        -entry._2().clicks, -entry._2().orders, -entry._2().payments, entry._1())))
        .limit(10)
        .toList();
  }

  @Override
  public String toString() {
    return clicks + " clicks\t" + orders + " orders\t" + payments + " payments";
  }
}
