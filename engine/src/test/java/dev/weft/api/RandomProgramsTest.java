package dev.weft.api;

import static dev.weft.testing.Contexts.pair;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.HashPartitioner;
import dev.weft.core.Keys;
import dev.weft.core.StorageLevel;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuple3;
import dev.weft.function.Function;
import dev.weft.testing.Contexts;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random chains of operators, against the same chains over plain lists. */
class RandomProgramsTest {
  private static final int PROGRAMS = 120;
  private static final int MAX_ROWS = 30_000;

  record Cell(int row, String column) implements Serializable {}

  /** Equal although its bytes differ, and with a hash that collides. */
  static final class Name implements Serializable {
    final int id;
    final int noise;

    Name(int id, int noise) {
      this.id = id;
      this.noise = noise;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Name that && that.id == id;
    }

    @Override
    public int hashCode() {
      return id / 3;
    }

    @Override
    public String toString() {
      return "name " + id;
    }
  }

  /** An RDD and what it should hold. */
  record Both(JavaPairRDD<Object, Object> rdd, List<Tuple2<Object, Object>> rows) {}

  private static Object key(int kind, int n, int noise) {
    return switch (kind == 9 ? n % 9 : kind) {
      case 0 -> n - 5;
      case 1 -> (long) n << (n % 40);
      case 2 -> "k" + n;
      case 3 -> "a long key that is not kept inline, 键 " + n;
      case 4 -> pair(n % 7, "t" + n / 7);
      case 5 -> new Cell(n, n % 2 == 0 ? null : "c");
      case 6 -> new Name(n, noise);
      case 7 ->
          noise % 2 == 0
              ? List.of(n, DayOfWeek.MONDAY)
              : new ArrayList<>(List.of(n, DayOfWeek.MONDAY));
      default -> n % 11 == 0 ? null : n / 4.0;
    };
  }

  /** Turns any value into a number, the same for equal values. */
  private static long weigh(Object value) {
    if (value instanceof Iterable<?> values) {
      long sum = 1;
      for (Object element : values) {
        sum += weigh(element);
      }
      return sum;
    }
    if (value instanceof Tuple2<?, ?> both) {
      return 31 * weigh(both._1()) + weigh(both._2());
    }
    if (value instanceof dev.weft.core.Optional<?> optional) {
      return weigh(optional.orNull());
    }
    return value instanceof Number number ? number.longValue() : String.valueOf(value).length();
  }

  /** Changes type as the sum changes, so that tables cannot keep their values unboxed. */
  private static Object add(Object a, Object b) {
    long sum = weigh(a) + weigh(b);
    return sum == (int) sum && sum % 5 == 0 ? (Object) (int) sum : (Object) sum;
  }

  private static Both source(JavaSparkContext sc, Random random, int kind) {
    int size = new int[] {0, 3, 200, 6000}[random.nextInt(4)];
    int keys = 1 + random.nextInt(1 + size);
    double hot = random.nextInt(3) == 0 ? 0.6 : 0;
    boolean mixedValues = random.nextBoolean();
    List<Tuple2<Object, Object>> rows = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      Object value =
          !mixedValues || i % 3 == 0 ? (Object) (long) i : i % 50 == 1 ? null : "v".repeat(i % 200);
      rows.add(pair(key(kind, random.nextDouble() < hot ? 1 : random.nextInt(keys), i), value));
    }
    return new Both(sc.parallelizePairs(rows, 1 + random.nextInt(6)), rows);
  }

  private static Map<Object, List<Object>> grouped(Both input) {
    Map<Object, List<Object>> groups = new LinkedHashMap<>();
    input
        .rows()
        .forEach(row -> groups.computeIfAbsent(row._1(), key -> new ArrayList<>()).add(row._2()));
    return groups;
  }

  private static Both perKey(
      JavaPairRDD<Object, ?> rdd,
      Both input,
      java.util.function.Function<List<Object>, Object> fold) {
    return weighed(
        rdd,
        grouped(input).entrySet().stream()
            .map(group -> pair(group.getKey(), fold.apply(group.getValue())))
            .toList());
  }

  private static Both weighed(JavaPairRDD<Object, ?> rdd, List<Tuple2<Object, Object>> rows) {
    return new Both(
        rdd.mapValues(RandomProgramsTest::weigh),
        rows.stream().map(row -> pair(row._1(), (Object) weigh(row._2()))).toList());
  }

  private static long total(List<Object> values) {
    return weigh(values) - 1;
  }

  private static Both single(Both in, Random random) {
    JavaPairRDD<Object, Object> rdd = in.rdd();
    int n = 1 + random.nextInt(5);
    return switch (random.nextInt(13)) {
      case 0 -> perKey(rdd.reduceByKey(RandomProgramsTest::add, n), in, RandomProgramsTest::total);
      case 1 -> perKey(rdd.reduceByKey(RandomProgramsTest::add), in, RandomProgramsTest::total);
      case 2 -> perKey(rdd.groupByKey(n), in, values -> values);
      case 3 ->
          perKey(
              rdd.aggregateByKey(
                  new ArrayList<>(),
                  (list, v) -> {
                    list.add(v);
                    return list;
                  },
                  (a, b) -> {
                    a.addAll(b);
                    return a;
                  }),
              in,
              values -> values);
      case 4 ->
          perKey(
              rdd.combineByKey(
                  RandomProgramsTest::weigh,
                  (sum, v) -> sum + weigh(v),
                  Long::sum,
                  new HashPartitioner(n),
                  random.nextBoolean(),
                  null),
              in,
              RandomProgramsTest::total);
      case 5 -> new Both(rdd.distinct(), in.rows().stream().distinct().toList());
      case 6 ->
          new Both(
              rdd.filter(row -> weigh(row._2()) % n != 1),
              in.rows().stream().filter(row -> weigh(row._2()) % n != 1).toList());
      case 7 -> new Both(rdd.partitionBy(new HashPartitioner(n)), in.rows());
      case 8 -> new Both(rdd.coalesce(n, random.nextBoolean()), in.rows());
      case 9 ->
          new Both(
              rdd.persist(
                  rdd.getStorageLevel().isValid()
                      ? rdd.getStorageLevel()
                      : StorageLevel.fromString(
                          List.of(
                                  "MEMORY_ONLY",
                                  "MEMORY_ONLY_SER",
                                  "MEMORY_AND_DISK",
                                  "DISK_ONLY",
                                  "OFF_HEAP")
                              .get(n - 1))),
              in.rows());
      case 10 ->
          new Both(
              rdd.flatMapValues(v -> Collections.nCopies((int) (weigh(v) & 1) * 2, v).iterator()),
              in.rows().stream()
                  .flatMap(
                      row -> Collections.nCopies((int) (weigh(row._2()) & 1) * 2, row).stream())
                  .toList());
      case 11 ->
          new Both(
              rdd.mapToPair(row -> pair(weigh(row._2()) % 97, row._2())),
              in.rows().stream()
                  .map(row -> pair((Object) (weigh(row._2()) % 97), row._2()))
                  .toList());
      default -> sorted(in, random, n);
    };
  }

  private static Both sorted(Both in, Random random, int partitions) {
    int by = random.nextInt(3);
    Function<Tuple2<Object, Object>, Object> sortKey =
        row ->
            by == 0
                ? (Object) weigh(row._2())
                : by == 1
                    ? String.valueOf(row._1())
                    : pair(weigh(row._2()) % 3, String.valueOf(row._1()));
    boolean ascending = random.nextBoolean();
    Comparator<Object> order = ascending ? Keys::compare : (a, b) -> Keys.compare(b, a);
    JavaPairRDD<Object, Tuple2<Object, Object>> keyed =
        in.rdd().keyBy(sortKey).persist(StorageLevel.DISK_ONLY());
    List<Tuple2<Object, Tuple2<Object, Object>>> expected = new ArrayList<>(keyed.collect());
    expected.sort(Comparator.comparing(Tuple2::_1, order));
    JavaPairRDD<Object, Tuple2<Object, Object>> sorted =
        random.nextBoolean()
            ? keyed.sortByKey(ascending, partitions)
            : keyed.sortByKey(
                (Comparator<Object> & Serializable) Keys::compare, ascending, partitions);
    assertThat(sorted.collect().equals(expected)).as("sorted stably").isTrue();
    return new Both(JavaPairRDD.fromJavaRDD(sorted.values()), in.rows());
  }

  private static Both binary(Both left, Both right, Random random) {
    Map<Object, List<Object>> lefts = grouped(left);
    Map<Object, List<Object>> rights = grouped(right);
    Set<Object> keys = new LinkedHashSet<>(lefts.keySet());
    keys.addAll(rights.keySet());
    Set<Tuple2<Object, Object>> rightRows = new HashSet<>(right.rows());
    long joinedRows =
        keys.stream()
            .mapToLong(
                key ->
                    (long) lefts.getOrDefault(key, List.of()).size()
                        * rights.getOrDefault(key, List.of()).size())
            .sum();
    int choice = random.nextInt(joinedRows > MAX_ROWS ? 5 : 13);
    JavaPairRDD<Object, Object> l = left.rdd();
    JavaPairRDD<Object, Object> r = right.rdd();
    return switch (choice) {
      case 0 ->
          new Both(l.union(r), Stream.concat(left.rows().stream(), right.rows().stream()).toList());
      case 1 ->
          new Both(
              l.subtractByKey(r, 3),
              left.rows().stream().filter(row -> !rights.containsKey(row._1())).toList());
      case 2 ->
          new Both(
              l.subtract(r, 3),
              left.rows().stream().filter(row -> !rightRows.contains(row)).toList());
      case 3 ->
          new Both(
              l.intersection(r),
              left.rows().stream().filter(rightRows::contains).distinct().toList());
      case 4 ->
          weighed(
              l.cogroup(r),
              keys.stream()
                  .map(
                      key ->
                          pair(
                              key,
                              (Object)
                                  pair(
                                      lefts.getOrDefault(key, List.of()),
                                      rights.getOrDefault(key, List.of()))))
                  .toList());
      default -> {
        int kind = choice % 4;
        List<Tuple2<Object, Object>> rows = new ArrayList<>();
        for (Object key : keys) {
          for (Object a : lefts.getOrDefault(key, Collections.nCopies(kind >= 2 ? 1 : 0, null))) {
            rights
                .getOrDefault(key, Collections.nCopies(kind % 2, null))
                .forEach(b -> rows.add(pair(key, pair(a, b))));
          }
        }
        yield weighed(
            kind == 0
                ? l.join(r)
                : kind == 1
                    ? l.leftOuterJoin(r)
                    : kind == 2 ? l.rightOuterJoin(r) : l.fullOuterJoin(r),
            rows);
      }
    };
  }

  private static Both program(JavaSparkContext sc, Random random, int kind, int steps) {
    Both current = source(sc, random, kind);
    for (int step = steps; step > 0; step--) {
      current =
          random.nextInt(3) == 0
              ? binary(current, program(sc, random, kind, random.nextInt(step)), random)
              : single(current, random);
    }
    return current;
  }

  private static Map<Tuple2<Object, Object>, Long> tally(List<Tuple2<Object, Object>> rows) {
    return rows.stream().collect(Collectors.groupingBy(row -> row, Collectors.counting()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"weft.memory.budget=256m", Contexts.TINY_BUDGET})
  void matchPlainCollections(String budget) {
    try (JavaSparkContext sc = Contexts.start("local[2]", budget, "spark.memory.offHeap.size=1m")) {
      for (int seed = 0; seed < PROGRAMS; seed++) {
        Random random = new Random(seed * 7919L);
        Both result = program(sc, random, seed % 10, 1 + random.nextInt(4));
        assertThat(tally(result.rdd().collect()).equals(tally(result.rows())))
            .as("seed %d%n%s", seed, result.rdd().toDebugString())
            .isTrue();
        assertThat(result.rdd().count())
            .as("seed %d, second pass", seed)
            .isEqualTo(result.rows().size());
      }
    }
  }

  /**
   * Enough keys for the map side to let records by and take them up again, and for the reduce side
   * to split.
   */
  @Test
  void reducesManyKeysWithTheirValuesInOrder() {
    try (JavaSparkContext sc = Contexts.start("local[2]")) {
      int keys = 200_000;
      JavaPairRDD<Integer, Tuple3<Integer, Integer, Boolean>> spans =
          sc.parallelize(List.of(0), 1)
              .flatMap(n -> IntStream.range(0, 5 * keys).iterator())
              .mapToPair(n -> pair(new SplittableRandom(n).nextInt(keys), new Tuple3<>(n, 1, true)))
              .reduceByKey(
                  (a, b) ->
                      new Tuple3<>(b._1(), a._2() + b._2(), a._3() && b._3() && a._1() < b._1()));
      assertThat(spans.values().map(span -> span._3() ? span._2() : 0).reduce(Integer::sum))
          .isEqualTo(5 * keys);
      assertThat(spans.count())
          .isEqualTo(
              IntStream.range(0, 5 * keys)
                  .map(n -> new SplittableRandom(n).nextInt(keys))
                  .distinct()
                  .count());
    }
  }

  @Test
  void joinsAKeyThatIsGiantOnBothSides() {
    try (JavaSparkContext sc = Contexts.start("local[2]", Contexts.TINY_BUDGET)) {
      JavaPairRDD<Integer, String> side =
          sc.parallelize(Contexts.upTo(1000), 3)
              .mapToPair(n -> pair(n % 2 == 0 ? 0 : n, "x".repeat(40) + n));
      assertThat(side.fullOuterJoin(side.filter(row -> row._1() < 500)).count())
          .isEqualTo(500 * 500 + 500);
    }
  }

  @Test
  void joinsAndAggregatesValuesThatAreNotSerializableWithinATask() {
    try (JavaSparkContext sc = Contexts.start("local[2]", Contexts.TINY_BUDGET)) {
      JavaPairRDD<Integer, java.util.Optional<Integer>> local =
          sc.parallelize(Contexts.upTo(5000))
              .keyBy(n -> n)
              .partitionBy(new HashPartitioner(2))
              .mapValues(java.util.Optional::of);
      assertThat(
              local
                  .join(local)
                  .values()
                  .map(both -> (long) both._1().get() + both._2().get())
                  .reduce(Long::sum))
          .isEqualTo(5000L * 5001);
      assertThat(
              local
                  .aggregateByKey(0L, (sum, n) -> sum + n.get(), Long::sum)
                  .values()
                  .reduce(Long::sum))
          .isEqualTo(2500L * 5001);
    }
  }
}
