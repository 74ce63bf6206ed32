package dev.weft.api;

import static dev.weft.testing.Contexts.pair;
import static dev.weft.testing.Contexts.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.weft.core.Broadcast;
import dev.weft.core.LongAccumulator;
import dev.weft.core.TaskContext;
import dev.weft.testing.Contexts;
import java.io.IOException;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class JobControlTest {
  private static final List<String> HEARD = new CopyOnWriteArrayList<>();
  private static volatile CountDownLatch gate;

  private JavaSparkContext sc;
  @TempDir Path directory;

  @BeforeEach
  void start() {
    HEARD.clear();
    gate = new CountDownLatch(1);
    sc =
        Contexts.start("local[2]", "spark.local.dir=" + directory, "spark.driver.maxResultSize=1m");
  }

  @AfterEach
  void stop() {
    sc.stop();
  }

  /** Partitions from the given one on wait at the gate. */
  private JavaRDD<Integer> heldFrom(int partition) {
    return sc.parallelize(upTo(400), 4)
        .mapPartitionsWithIndex(
            (index, records) -> {
              if (index >= partition) {
                HEARD.add("waiting");
                gate.await();
              }
              return records;
            },
            false);
  }

  @Test
  void cancelsOneGroupAndLeavesTheOther() throws Exception {
    sc.setJobGroup("doomed", "waits for ever", true);
    JavaFutureAction<Long> doomed = heldFrom(0).countAsync();
    sc.clearJobGroup();
    JavaFutureAction<List<Integer>> other = sc.parallelize(upTo(3)).collectAsync();
    await().until(() -> sc.statusTracker().getJobIdsForGroup("doomed").length == 1);
    sc.cancelJobGroup("doomed");
    assertThatThrownBy(doomed::get)
        .hasMessageContaining("Job 0 cancelled part of cancelled job group doomed");
    assertThat(other.get()).isEqualTo(upTo(3));
    assertThat(other.jobIds()).containsExactly(1);
    await().until(() -> sc.statusTracker().getJobInfo(0).status() == JobExecutionStatus.FAILED);
  }

  @Test
  void cancelsByTagAndByFutureAndFreesTheSlots() {
    assertThatThrownBy(() -> sc.addJobTag(null)).isInstanceOf(IllegalArgumentException.class);
    sc.addJobTag("nightly");
    JavaFutureAction<Void> tagged = heldFrom(0).foreachAsync(n -> {});
    sc.removeJobTag("nightly");
    JavaFutureAction<List<Integer>> taking = heldFrom(0).takeAsync(1);
    sc.cancelJobsWithTag("nightly");
    assertThatThrownBy(tagged::get).hasMessageContaining("job tags nightly");
    assertThat(taking.cancel(true)).isTrue();
    assertThatThrownBy(taking::get).isInstanceOf(CancellationException.class);
    assertThat(sc.parallelize(upTo(5), 5).count()).isEqualTo(5);
  }

  @Test
  void stoppingFailsRunningJobsAndLaterCalls() {
    JavaFutureAction<Long> running = heldFrom(0).countAsync();
    sc.stop();
    assertThatThrownBy(running::get)
        .hasMessageContaining("cancelled because SparkContext was shut down");
    assertThatThrownBy(() -> sc.parallelize(upTo(1)))
        .hasMessage("Cannot call methods on a stopped SparkContext.");
  }

  @Test
  void runsJobsFromSeveralThreadsOverOneShuffle() {
    LongAccumulator mapped = sc.sc().longAccumulator();
    JavaPairRDD<Integer, Integer> shared =
        sc.parallelize(upTo(1000), 8)
            .mapToPair(
                n -> {
                  mapped.add(1);
                  return pair(n % 10, 1);
                })
            .reduceByKey(Integer::sum);
    ExecutorService threads = Executors.newFixedThreadPool(8);
    List<CompletableFuture<String>> results =
        IntStream.range(0, 8)
            .mapToObj(
                key ->
                    CompletableFuture.supplyAsync(
                        () -> {
                          sc.setLocalProperty("who", "thread " + key);
                          return shared
                                  .mapValues(
                                      n -> TaskContext.get().getLocalProperty("who") + ": " + n)
                                  .lookup(key)
                                  .get(0)
                              + " of "
                              + mapped.value();
                        },
                        threads))
            .toList();
    IntStream.range(0, 8)
        .forEach(
            key ->
                assertThat(results.get(key).join()).isEqualTo("thread " + key + ": 100 of 1000"));
    threads.shutdown();
  }

  @Test
  void estimatesFromThePartitionsThatFinishInTime() {
    PartialResult<BoundedDouble> count = heldFrom(2).countApprox(1500, 0.95);
    assertThat(count.isInitialValueFinal()).isFalse();
    assertThat(count.initialValue().low()).isLessThan(400);
    assertThat(count.initialValue().high()).isGreaterThan(400);
    gate.countDown();
    assertThat(count.getFinalValue()).isEqualTo(new BoundedDouble(400, 1, 400, 400));
  }

  @Test
  void callsFailureListenersAndThenCompletionListeners() {
    assertThatThrownBy(
            () ->
                sc.parallelize(upTo(1), 1)
                    .foreach(
                        n -> {
                          TaskContext.get()
                              .addTaskCompletionListener(task -> HEARD.add("first"))
                              .addTaskCompletionListener(
                                  task -> HEARD.add("failed: " + task.isFailed()))
                              .addTaskFailureListener(
                                  (task, error) -> HEARD.add(error.getMessage()));
                          throw new IOException("boom");
                        }))
        .hasCauseInstanceOf(IOException.class);
    assertThat(HEARD).containsExactly("boom", "failed: true", "first");
  }

  @Test
  void stopsAnOversizedCollect() {
    JavaRDD<String> endless =
        sc.parallelize(upTo(2)).flatMap(n -> Stream.generate(() -> "x".repeat(100)).iterator());
    assertThatThrownBy(endless::collect)
        .hasMessageContainingAll(
            "is bigger than spark.driver.maxResultSize (1.0 MiB)", "toLocalIterator");
    sc.stop();
    sc = Contexts.start("local[2]");
    JavaRDD<Object> small =
        sc.parallelize(upTo(8), 8)
            .flatMap(n -> Stream.<Object>generate(() -> pair("", "")).limit(1_500_000).iterator());
    assertThatThrownBy(small::collect).hasMessageContainingAll("as objects", "--driver-memory");
  }

  static final class WithDictionary implements Serializable {
    final String text = "x".repeat(100);
    final transient byte[] dictionary;

    WithDictionary(byte[] dictionary) {
      this.dictionary = dictionary;
    }
  }

  @Test
  void doesNotCountWhatNeverReachesTheDriver() {
    sc.stop();
    sc = Contexts.start("local[2]");
    assertThat(
            sc.parallelize(upTo(1), 1)
                .flatMap(
                    n ->
                        Collections.nCopies(30_000, new WithDictionary(new byte[1 << 20]))
                            .iterator())
                .collect())
        .hasSize(30_000);
  }

  @Test
  void refusesBadMastersSettingsAndASecondContext() {
    assertThatThrownBy(() -> Contexts.start("local"))
        .hasMessageStartingWith("Only one SparkContext should be running");
    assertThat(SparkSession.builder().getOrCreate().sparkContext()).isSameAs(sc.sc());
    sc.stop();
    assertThatThrownBy(() -> Contexts.start("spark://host:7077"))
        .hasMessageStartingWith("Could not parse Master URL: 'spark://host:7077'");
    assertThatThrownBy(() -> Contexts.start("local[0]")).hasMessageContaining("at least 1");
    assertThatThrownBy(
            () ->
                Contexts.start(
                    "local", "spark.memory.fraction=most", "spark.driver.maxResultSize=1.5g"))
        .hasMessageContainingAll("spark.memory.fraction", "spark.driver.maxResultSize");
    sc = Contexts.start("local[1,2]");
    assertThat(sc.parallelize(upTo(1)).map(n -> 1 / TaskContext.get().attemptNumber()).collect())
        .containsExactly(1);
  }

  @Test
  @Tag("thorough")
  void staysFlatOverTenThousandJobs() {
    runJobs(2000);
    long[] before = usage();
    runJobs(8000);
    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              long[] after = usage();
              assertThat(after[0]).as("heap").isLessThan(before[0] + (2 << 20));
              assertThat(after[1]).as("threads").isLessThanOrEqualTo(before[1] + 4);
              assertThat(after[2]).as("open files").isLessThanOrEqualTo(before[2] + 4);
              assertThat(Contexts.filesIn(directory, "")).isEmpty();
            });
  }

  private void runJobs(int count) {
    for (int i = 0; i < count; i++) {
      Broadcast<Integer> step = sc.broadcast(i);
      LongAccumulator seen = sc.sc().longAccumulator();
      sc.parallelize(upTo(4), 1)
          .keyBy(n -> n + step.value())
          .reduceByKey(Integer::sum)
          .cache()
          .foreach(row -> seen.add(1));
      assertThat(seen.value()).isEqualTo(4);
    }
  }

  private long[] usage() {
    for (int round = 0; round < 3; round++) {
      System.gc();
      sc.parallelize(upTo(1)).count();
    }
    long openFiles =
        ((com.sun.management.UnixOperatingSystemMXBean)
                ManagementFactory.getOperatingSystemMXBean())
            .getOpenFileDescriptorCount();
    return new long[] {
      ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
      Thread.activeCount(),
      openFiles
    };
  }
}
