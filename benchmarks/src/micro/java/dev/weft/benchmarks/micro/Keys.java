package dev.weft.benchmarks.micro;

import dev.weft.benchmarks.Seeded;
import dev.weft.core.Tuple2;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;

/** The types of key that are measured. */
public enum Keys {
  LONG(Long::valueOf),
  STRING(number -> Long.toString(number >>> 12, Character.MAX_RADIX)),
  CLASS(number -> new Cell((int) (number >> 32), (int) number));

  /** Stands for a class of the user's. */
  private record Cell(int row, int column) implements Comparable<Cell>, Serializable {
    @Override
    public int compareTo(Cell other) {
      int order = Integer.compare(row, other.row);
      return order != 0 ? order : Integer.compare(column, other.column);
    }
  }

  private final LongFunction<Object> keyOf;

  Keys(LongFunction<Object> keyOf) {
    this.keyOf = keyOf;
  }

  /** Seeded pairs, with keys drawn evenly from so many. */
  List<Tuple2<Object, Long>> pairs(int distinct) {
    List<Tuple2<Object, Long>> pairs = new ArrayList<>();
    for (long i = 0; i < PerRecord.RECORDS; i++) {
      pairs.add(new Tuple2<>(keyOf.apply(Seeded.mix(Seeded.below(distinct, i))), i));
    }
    return pairs;
  }
}
