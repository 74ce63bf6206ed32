package dev.weft.api;

import static dev.weft.testing.Contexts.pair;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.HashPartitioner;
import dev.weft.core.Tuple3;
import dev.weft.samples.RandomPrograms;
import dev.weft.testing.Contexts;
import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class RandomProgramsTest {
  private static final int PROGRAMS = 104;
  static final List<String> SETTINGS =
      List.of("weft.memory.budget=256m", Contexts.TINY_BUDGET, Contexts.KRYO);

  /** Each program runs under one of the settings. */
  @ParameterizedTest
  @FieldSource("SETTINGS")
  void matchPlainCollections(String setting) {
    check(setting, SETTINGS.indexOf(setting), SETTINGS.size());
  }

  @ParameterizedTest
  @FieldSource("SETTINGS")
  @Tag("thorough")
  void allMatchPlainCollectionsUnderEachSetting(String setting) {
    check(setting, 0, 1);
  }

  private static void check(String setting, int firstSeed, int step) {
    try (JavaSparkContext sc =
        Contexts.start("local[2]", setting, "spark.memory.offHeap.size=1m")) {
      for (int seed = firstSeed; seed < PROGRAMS; seed += step) {
        RandomPrograms.Both result = new RandomPrograms(sc, seed, false).draw();
        assertThat(result.holds(result.rdd().collect()))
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

  /** Every key has the same hash code, and counts how often it is read. */
  static final class Clash implements Serializable {
    static final AtomicLong READS = new AtomicLong();

    final int id;

    Clash(int id) {
      this.id = id;
    }

    private Object readResolve() {
      READS.incrementAndGet();
      return this;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Clash that && that.id == id;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  @Test
  void readsCollidingKeysAFewTimesEach() {
    try (JavaSparkContext sc = Contexts.start("local[2]", Contexts.TINY_BUDGET)) {
      JavaPairRDD<Clash, Integer> pairs =
          sc.parallelize(Contexts.upTo(4000), 2).mapToPair(n -> pair(new Clash(n / 2), 1));
      assertThat(pairs.reduceByKey(Integer::sum).count()).isEqualTo(2001);
      assertThat(pairs.groupByKey().count()).isEqualTo(2001);
      assertThat(pairs.join(pairs).count()).isEqualTo(1999 * 4 + 2);
      assertThat(Clash.READS).hasValueLessThan(4000L * 50);
    }
  }
}
