package dev.weft.examples;

import dev.weft.api.JavaPairRDD;
import dev.weft.api.JavaSparkContext;
import dev.weft.core.Tuple2;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Prints the ten commonest words, and saves all the counts if given a directory. */
public final class WordCount {
  private static final Pattern SPACE = Pattern.compile("\\s+", Pattern.UNICODE_CHARACTER_CLASS);

  private WordCount() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("WordCount INPUT [OUTPUT]", args)) {
      JavaPairRDD<String, Long> counts =
          sc.textFile(args[0])
              .flatMap(line -> Arrays.asList(SPACE.split(line)).iterator())
              .filter(word -> !word.isEmpty())
              .mapToPair(word -> new Tuple2<>(word, 1L))
              .reduceByKey(Long::sum);
      if (args.length > 1) {
        counts.saveAsTextFile(args[1]);
      }
      Examples.top(counts, 10).forEach(entry -> System.out.println(entry._1() + "\t" + entry._2()));
    }
  }
}
