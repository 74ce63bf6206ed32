package dev.weft.examples;

import dev.weft.api.JavaRDD;
import dev.weft.api.JavaSparkContext;
import dev.weft.core.Tuple2;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * One action in a shop: a search, a click, an order or a payment.
 *
 * @param time as written, which sorts in time order
 * @param clicked the category, or -1
 */
record Visit(
    String session, long page, String time, long clicked, List<Long> ordered, List<Long> paid)
    implements Serializable {
  private static final String LAYOUT =
      "13 fields joined by '_': date, user, session, page, time, keyword, clicked category and product,"
          + " ordered categories and products, paid categories and products, city";

  static JavaRDD<Visit> read(JavaSparkContext sc, String path) {
    return Examples.parseLines(sc, path, LAYOUT, Visit::parse);
  }

  private static Visit parse(String line) {
    String[] fields = Examples.fields(line, "_", 13);
    return new Visit(
        fields[2],
        Long.parseLong(fields[3]),
        fields[4],
        Long.parseLong(fields[6]),
        ids(fields[8]),
        ids(fields[10]));
  }

  private static List<Long> ids(String field) {
    List<Long> ids = new ArrayList<>();
    if (!field.equals("null")) {
      for (String id : field.split(",", -1)) {
        ids.add(Long.parseLong(id));
      }
    }
    return ids;
  }

  /** What this visit adds to each category that it touches. */
  List<Tuple2<Long, Heat>> heat() {
    List<Tuple2<Long, Heat>> heat = new ArrayList<>();
    if (clicked != -1) {
      heat.add(new Tuple2<>(clicked, new Heat(1, 0, 0)));
    }
    ordered.forEach(category -> heat.add(new Tuple2<>(category, new Heat(0, 1, 0))));
    paid.forEach(category -> heat.add(new Tuple2<>(category, new Heat(0, 0, 1))));
    return heat;
  }
}
