package tour;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Calls the API and prints a line for each answer. Arguments: a directory of its own, and one that
 * the other engine has written with this program, or none to write only.
 */
public final class Tour {
  private Tour() {}

  public static void main(String[] args) throws Exception {
    try (JavaSparkContext sc =
        new JavaSparkContext(new SparkConf().setAppName("tour").set("spark.ui.enabled", "false"))) {
      FileTour.write(sc, args[0]);
      if (args.length > 1) {
        FileTour.read(sc, args[0], args[1]);
        RecordTour.run(sc);
        PairTour.run(sc);
        ContextTour.run(sc, args[0]);
      }
    }
  }

  static List<Integer> upTo(int last) {
    return IntStream.rangeClosed(1, last).boxed().toList();
  }

  /** A failure counts as an answer, by its class and opening words. */
  static void show(String name, Callable<Object> call) {
    String answer;
    try {
      answer = Arrays.deepToString(new Object[] {call.call()});
    } catch (Exception e) {
      String message = String.valueOf(e.getMessage());
      answer =
          e.getClass().getSimpleName()
              + ": "
              + message.substring(0, Math.min(message.length(), 21));
    }
    System.out.println("> " + name + " " + answer);
  }

  /** Every partition's records in order, and whether there is a partitioner. */
  static void exact(String name, JavaRDDLike<?, ?> rdd) {
    show(
        name,
        () -> rdd.partitioner().isPresent() + " " + rdd.map(String::valueOf).glom().collect());
  }

  /** The same, where the order within a partition is that of a hash table. */
  static void unordered(String name, JavaRDDLike<?, ?> rdd) {
    show(
        name,
        () ->
            rdd.partitioner().isPresent()
                + " "
                + rdd.map(String::valueOf)
                    .glom()
                    .map(part -> new ArrayList<>(part.stream().sorted().toList()))
                    .collect());
  }
}
