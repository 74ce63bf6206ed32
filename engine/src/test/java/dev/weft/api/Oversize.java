package dev.weft.api;

import dev.weft.core.StorageLevel;
import dev.weft.core.Tuple2;
import dev.weft.operator.Iterators;
import dev.weft.testing.Contexts;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Jobs on more data than their JVM's heap holds. Arguments: the megabytes of data, and job names.
 */
public final class Oversize {
  private static final int PARTITIONS = 4;
  private static final int VALUE_BYTES = 1000;

  private Oversize() {}

  public static void main(String[] args) {
    long rows = Long.parseLong(args[0]) * 1000 / PARTITIONS * PARTITIONS;
    try (JavaSparkContext sc = Contexts.start("local[2]")) {
      for (String job : List.of(args).subList(1, args.length)) {
        System.out.println(job + " " + run(job, sc, rows));
      }
    }
  }

  /** Each key twice, in no order. */
  private static JavaPairRDD<Long, String> pairs(JavaSparkContext sc, long rows) {
    return sc.parallelize(Contexts.upTo(PARTITIONS), PARTITIONS)
        .flatMap(
            part ->
                LongStream.range((part - 1) * rows / PARTITIONS, part * rows / PARTITIONS)
                    .iterator())
        .mapToPair(
            row ->
                new Tuple2<>(
                    row % (rows / 2) * 0x9e3779b97f4a7c15L,
                    (row % (rows / 2) + "x".repeat(VALUE_BYTES)).substring(0, VALUE_BYTES)));
  }

  private static long run(String job, JavaSparkContext sc, long rows) {
    JavaPairRDD<Long, String> pairs = pairs(sc, rows);
    JavaPairRDD<Long, String> oneKey = pairs.mapToPair(pair -> new Tuple2<>(7L, pair._2()));
    JavaPairRDD<Long, String> seven = sc.parallelizePairs(List.of(new Tuple2<>(7L, "seven")));
    return switch (job) {
      case "reduce" -> 2 * pairs.reduceByKey((a, b) -> a).count();
      case "aggregate" ->
          pairs
                  .aggregateByKey("", String::concat, String::concat)
                  .values()
                  .map(text -> (long) text.length())
                  .reduce(Long::sum)
              / VALUE_BYTES;
      case "group" -> pairs.groupByKey().flatMapValues(Iterable::iterator).count();
      case "join" -> pairs.join(pairs).count() / 2;
      case "sort" -> pairs.sortByKey(true, 1).keys().mapPartitions(Oversize::countInOrder).first();
      case "distinct" -> 2 * pairs.distinct().count();
      case "giant-group" ->
          oneKey
                  .groupByKey()
                  .values()
                  .map(
                      values ->
                          Iterators.count(values.iterator()) + Iterators.count(values.iterator()))
                  .first()
              / 2;
      case "giant-cogroup" ->
          oneKey.cogroup(seven).flatMapValues(sides -> sides._1().iterator()).count();
      case "giant-join" -> seven.join(oneKey).count();
      case "thirty-million" ->
          sc.parallelize(Contexts.upTo(30), PARTITIONS)
                  .flatMapToPair(
                      part ->
                          LongStream.range(0, 1_000_000)
                              .mapToObj(n -> new Tuple2<>(7, n))
                              .iterator())
                  .groupByKey()
                  .values()
                  .map(
                      values ->
                          Iterators.count(values.iterator()) + Iterators.count(values.iterator()))
                  .first()
              / 2;
      case "cache" -> pairs.persist(StorageLevel.MEMORY_AND_DISK()).count() / 2 + pairs.count() / 2;
      default -> throw new IllegalArgumentException(job);
    };
  }

  private static Iterator<Long> countInOrder(Iterator<Long> keys) {
    long count = 0;
    for (long last = Long.MIN_VALUE; keys.hasNext(); ) {
      long key = keys.next();
      count += key >= last ? 1 : 0;
      last = key;
    }
    return Iterators.of(count);
  }
}
