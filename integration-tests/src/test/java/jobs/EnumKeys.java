package jobs;

import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Prints the number of groups for four kinds of key that hold a day of the week. */
public final class EnumKeys {
  record Shift(DayOfWeek day) implements Serializable {}

  private EnumKeys() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = new JavaSparkContext()) {
      JavaRDD<DayOfWeek> days =
          sc.parallelize(IntStream.range(0, 700).boxed().toList(), 8)
              .map(n -> DayOfWeek.of(1 + n % 7));
      System.out.println(
          List.of(
              days.groupBy(day -> day).count(),
              days.groupBy(Shift::new).count(),
              days.groupBy(day -> new Tuple2<>(day, 1)).count(),
              days.groupBy(day -> List.of(day)).count()));
    }
  }
}
