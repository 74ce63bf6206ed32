package dev.weft.api;

import static dev.weft.testing.Contexts.filesIn;
import static dev.weft.testing.Contexts.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.HashPartitioner;
import dev.weft.core.LongAccumulator;
import dev.weft.core.SparkException;
import dev.weft.core.TaskContext;
import dev.weft.operator.Iterators;
import dev.weft.testing.Contexts;
import dev.weft.testing.InProcessCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real workers, lost and damaged at chosen moments. */
@Timeout(60)
class FailuresTest {
  private static final AtomicInteger MAPS = new AtomicInteger();
  private static final AtomicBoolean STRUCK = new AtomicBoolean();
  private static final int ROWS = 8000;

  private JavaSparkContext sc;
  @TempDir Path directory;

  static final class Stubborn extends RuntimeException {
    final Object lock = new Object();

    Stubborn() {
      super("holds a lock");
    }
  }

  private void start(String... settings) {
    MAPS.set(0);
    STRUCK.set(false);
    sc =
        Contexts.start(
            "in-process[2]",
            Stream.concat(
                    Stream.of("spark.local.dir=" + directory, "spark.shuffle.io.maxRetries=1"),
                    Stream.of(settings))
                .toArray(String[]::new));
  }

  @AfterEach
  void stop() {
    sc.stop();
  }

  private JavaRDD<Integer> rows() {
    return sc.parallelize(upTo(ROWS), 4)
        .mapPartitions(
            records -> {
              MAPS.incrementAndGet();
              return records;
            });
  }

  private JavaRDD<Integer> randomlyShuffled(JavaRDD<Integer> rows) {
    return rows.keyBy(n -> ThreadLocalRandom.current().nextInt())
        .partitionBy(new HashPartitioner(8))
        .values();
  }

  /**
   * Loses executor 1 once, when the given partition is reached: earlier ones have finished by then.
   */
  private static <T> JavaRDD<T> losingAnExecutorAt(int partition, JavaRDD<T> rdd) {
    return rdd.mapPartitionsWithIndex(
        (index, records) -> {
          if (index == partition && !STRUCK.getAndSet(true)) {
            InProcessCluster.current().replace("1");
          }
          return records;
        },
        false);
  }

  @Test
  void recomputesOnlyTheMapOutputsOfTheLostExecutor() {
    start();
    JavaPairRDD<Integer, Integer> sums = rows().keyBy(n -> n % 10).reduceByKey(Integer::sum);
    Map<Integer, Integer> expected = sums.collectAsMap();
    int lost = filesIn(directory.resolve("1"), "shuffle").size();
    InProcessCluster.current().replace("1");
    assertThat(sums.collectAsMap()).isEqualTo(expected);
    assertThat(lost).isBetween(1, 3);
    assertThat(MAPS).hasValue(4 + lost);
  }

  @Test
  void countsARecomputedPartitionOnce() {
    start();
    LongAccumulator seen = sc.sc().longAccumulator();
    JavaRDD<Integer> shuffled =
        rows()
            .map(
                n -> {
                  seen.add(1);
                  return n;
                })
            .repartition(8);
    assertThat(losingAnExecutorAt(4, shuffled).collect()).hasSize(ROWS).doesNotHaveDuplicates();
    assertThat(MAPS.get()).isGreaterThan(4);
    assertThat(seen.value()).isEqualTo(ROWS);
  }

  @Test
  void rerunsTheConsumersOfAMapOutputThatChanged() {
    start();
    LongAccumulator read = sc.sc().longAccumulator();
    JavaRDD<Integer> counted =
        randomlyShuffled(rows())
            .map(
                n -> {
                  read.add(1);
                  return n;
                });
    assertThat(new TreeSet<>(losingAnExecutorAt(4, counted).collect())).hasSize(ROWS);
    assertThat(read.value()).isEqualTo(ROWS);
  }

  @Test
  void repartitionKeepsEveryRowOnceBehindARandomStageAndACache() {
    start();
    List<Integer> result =
        losingAnExecutorAt(4, randomlyShuffled(rows()).cache().repartition(8)).collect();
    assertThat(result).hasSize(ROWS).doesNotHaveDuplicates();
  }

  @Test
  void failsWithTheReasonAndLeavesNoOutputWhereEffectsAreOut() {
    start();
    Path output = directory.resolve("out");
    assertThatThrownBy(
            () -> losingAnExecutorAt(4, randomlyShuffled(rows())).saveAsTextFile(output.toString()))
        .isInstanceOf(SparkException.class)
        .hasMessageContainingAll("gave other output when it was recomputed", "checkpoint");
    assertThat(filesIn(output, "part-")).isEmpty();
    assertThat(output.resolve("_SUCCESS")).doesNotExist();
  }

  @Test
  void refusesToGoOnIteratingOverDataThatChanged() {
    start();
    Iterator<Integer> iterator = randomlyShuffled(rows()).toLocalIterator();
    iterator.next();
    InProcessCluster.current().replace("1");
    assertThatThrownBy(() -> Iterators.count(iterator))
        .hasMessageContaining("toLocalIterator has already returned rows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"flip", "truncate", "delete"})
  void recomputesADamagedMapOutputEvenIfUserCodeSwallowsTheFailure(String damage)
      throws IOException {
    start();
    JavaRDD<Integer> shuffled = rows().repartition(3);
    shuffled.count();
    Path file = filesIn(directory, "shuffle").get(0);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, damage.equals("flip") ? bytes : Arrays.copyOf(bytes, bytes.length / 3));
    if (damage.equals("delete")) {
      Files.delete(file);
    }
    JavaRDD<Integer> careless =
        shuffled
            .mapPartitions(
                records -> {
                  List<Integer> kept = new ArrayList<>();
                  try {
                    records.forEachRemaining(kept::add);
                  } catch (RuntimeException swallowed) {
                    kept.add(-1);
                  }
                  return kept.iterator();
                })
            .cache();
    assertThat(careless.collect()).hasSize(ROWS).doesNotHaveDuplicates().doesNotContain(-1);
    assertThat(MAPS).hasValue(5);
  }

  @Test
  void movesWorkOffABrokenDisk() throws IOException {
    start();
    Files.writeString(directory.resolve("1"), "a file where executor 1 wants its directory");
    assertThat(rows().repartition(3).count()).isEqualTo(ROWS);
    assertThat(filesIn(directory.resolve("2"), "shuffle")).hasSize(4);
  }

  @Test
  void avoidsAHostThatKeepsFailingWithoutStarvingTheJob() throws IOException {
    start();
    Files.writeString(directory.resolve("1"), "broken");
    for (int job = 0; job < 2; job++) {
      rows().repartition(2).count();
    }
    assertThat(InProcessCluster.current().driver().workload().join().avoidedHosts())
        .containsExactly("host-1");
    InProcessCluster.current().driver().executorLost("2", "gone", false);
    assertThat(rows().count()).isEqualTo(ROWS);
  }

  @Test
  void retriesATaskAndGivesUpWithTheUsersOwnFrames() {
    start();
    assertThat(rows().map(n -> 1 / (TaskContext.get().attemptNumber() == 3 ? 1 : 0)).count())
        .isEqualTo(ROWS);
    assertThatThrownBy(() -> rows().map(n -> 1 / (n - 5)).count())
        .hasMessageStartingWith(
            "Job aborted due to stage failure: Task 0 in stage 1.0 failed 4 times")
        .hasMessageContaining(
            "ArithmeticException: / by zero\n\tat dev.weft.api.FailuresTest.lambda$")
        .hasCauseInstanceOf(ArithmeticException.class);
  }

  @Test
  void lostNodesDoNotCountAgainstATask() {
    start("spark.task.maxFailures=1");
    assertThat(losingAnExecutorAt(0, rows()).count()).isEqualTo(ROWS);
  }

  @Test
  void settlesATaskWhateverItThrowsOrReturns() {
    start();
    assertThatThrownBy(
            () ->
                rows()
                    .foreach(
                        n -> {
                          throw new Stubborn();
                        }))
        .cause()
        .hasMessageContaining("Stubborn: holds a lock");
    assertThatThrownBy(
            () ->
                rows()
                    .foreach(
                        n -> {
                          throw new OutOfMemoryError("pretend");
                        }))
        .hasCauseInstanceOf(OutOfMemoryError.class);
    assertThatThrownBy(
            () ->
                rows()
                    .foreach(
                        n -> {
                          throw new InterruptedException();
                        }))
        .hasCauseInstanceOf(InterruptedException.class);
    assertThatThrownBy(() -> rows().map(n -> new Object()).collect())
        .hasMessageContaining("had a not serializable result: java.lang.Object");
    assertThat(rows().count()).isEqualTo(ROWS);
  }

  @Test
  void speculatesOnASlowTaskAndCommitsItOnce() throws IOException {
    start("spark.speculation=true", "spark.speculation.quantile=0.5");
    Path output = directory.resolve("out");
    rows()
        .mapPartitionsWithIndex(
            (index, records) -> {
              if (index == 0 && TaskContext.get().attemptNumber() == 0) {
                new CountDownLatch(1).await();
              }
              return records;
            },
            false)
        .saveAsTextFile(output.toString());
    assertThat(sc.textFile(output.toString()).collect()).hasSize(ROWS).doesNotHaveDuplicates();
    assertThat(output.resolve("_temporary")).doesNotExist();
  }

  @Test
  void givesUpWhenNoExecutorComes() {
    start("weft.scheduler.executorWait=1");
    List.of("1", "2")
        .forEach(id -> InProcessCluster.current().driver().executorLost(id, "gone", false));
    assertThatThrownBy(() -> rows().count())
        .hasMessageContainingAll("had no executor", "weft.scheduler.executorWait");
  }

  @Test
  void refusesIndexesOverDataThatChanged() {
    start();
    assertThatThrownBy(
            () -> rows().filter(n -> n > 1 || !STRUCK.getAndSet(true)).zipWithIndex().count())
        .hasMessageContaining("when zipWithIndex counted them");
  }
}
