package dev.weft.api;

import static dev.weft.testing.Contexts.filesIn;
import static dev.weft.testing.Contexts.pair;
import static dev.weft.testing.Contexts.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.weft.core.Broadcast;
import dev.weft.core.HashPartitioner;
import dev.weft.core.StorageLevel;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuple3;
import dev.weft.testing.Contexts;
import dev.weft.testing.InProcessCluster;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class StorageTest {
  private static final AtomicInteger COMPUTED = new AtomicInteger();

  private JavaSparkContext sc;
  @TempDir Path directory;

  private void start(String master, String... settings) {
    COMPUTED.set(0);
    sc =
        Contexts.start(
            master,
            Stream.concat(Stream.of("spark.local.dir=" + directory), Stream.of(settings))
                .toArray(String[]::new));
  }

  @AfterEach
  void stop() {
    sc.stop();
  }

  /** Each partition is about 100 KB in any form. */
  private JavaRDD<byte[]> blocks(int partitions) {
    return sc.parallelize(upTo(partitions), partitions)
        .flatMap(
            seed -> {
              COMPUTED.incrementAndGet();
              Random random = new Random(seed);
              return Stream.generate(
                      () -> {
                        byte[] bytes = new byte[1000];
                        random.nextBytes(bytes);
                        return bytes;
                      })
                  .limit(100)
                  .iterator();
            });
  }

  private static long digest(JavaRDD<byte[]> rdd) {
    return rdd.map(bytes -> (long) Arrays.hashCode(bytes)).reduce(Long::sum);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MEMORY_ONLY",
        "MEMORY_ONLY_SER",
        "MEMORY_AND_DISK",
        "MEMORY_AND_DISK_SER",
        "DISK_ONLY",
        "OFF_HEAP"
      })
  void computesOnceAtEveryLevel(String level) {
    start("in-process[2]", "spark.memory.offHeap.size=10m");
    JavaRDD<byte[]> rdd = blocks(6).persist(StorageLevel.fromString(level));
    assertThat(digest(rdd)).isEqualTo(digest(rdd));
    assertThat(COMPUTED).hasValue(6);
    assertThat(filesIn(directory, "cache")).hasSize(level.equals("DISK_ONLY") ? 6 : 0);
    assertThat(InProcessCluster.current().reads()).as("tasks go where their block is").isEmpty();
    assertThat(sc.getPersistentRDDs()).containsOnlyKeys(rdd.id());
  }

  @ParameterizedTest
  @ValueSource(strings = {"MEMORY_ONLY_2", "MEMORY_AND_DISK_SER_2", "DISK_ONLY_2"})
  void survivesALossWithASecondCopy(String level) {
    start("in-process[2]");
    JavaRDD<byte[]> rdd = blocks(4).persist(StorageLevel.fromString(level));
    long digest = digest(rdd);
    InProcessCluster.current().replace("1");
    assertThat(digest(rdd)).isEqualTo(digest);
    assertThat(COMPUTED).hasValue(4);
  }

  @Test
  void recomputesOnlyTheLostBlocksAndReadsOthersRemotely() {
    start("in-process[2]");
    JavaRDD<byte[]> rdd = blocks(2).cache();
    long digest = digest(rdd);
    assertThat(digest(rdd.coalesce(1))).isEqualTo(digest);
    assertThat(InProcessCluster.current().reads()).containsExactly("CACHE from 2");
    InProcessCluster.current().replace("1");
    assertThat(digest(rdd)).isEqualTo(digest);
    assertThat(COMPUTED).hasValue(3);
  }

  @Test
  void evictsTheLeastRecentlyUsed() {
    start("local", "weft.memory.budget=250k");
    List<JavaRDD<byte[]>> rdds = Stream.generate(() -> blocks(1).cache()).limit(3).toList();
    IntStream.of(0, 1, 0, 2, 0, 2).forEach(i -> rdds.get(i).count());
    assertThat(COMPUTED).hasValue(3);
    rdds.get(1).count();
    assertThat(COMPUTED).hasValue(4);
  }

  @Test
  void keepsWhatFitsOfAnRddThatIsTooLarge() {
    start("local", "weft.memory.budget=250k");
    JavaRDD<byte[]> rdd = blocks(5).cache();
    assertThat(digest(rdd)).isEqualTo(digest(rdd));
    assertThat(COMPUTED).hasValue(5 + 3);
  }

  @Test
  void operatorsPushCachedBlocksToDisk() {
    start("local", "weft.memory.budget=450k", "spark.memory.storageFraction=0");
    JavaRDD<byte[]> rdd = blocks(4).persist(StorageLevel.MEMORY_AND_DISK());
    long digest = digest(rdd);
    assertThat(filesIn(directory, "cache")).isEmpty();
    assertThat(sc.parallelize(upTo(50_000)).sortBy(n -> -n, true, 1).first()).isEqualTo(50_000);
    assertThat(filesIn(directory, "cache")).isNotEmpty();
    assertThat(digest(rdd)).isEqualTo(digest);
    assertThat(COMPUTED).hasValue(4);
  }

  @Test
  void recomputesADamagedBlock() throws IOException {
    start("local");
    JavaRDD<byte[]> rdd = blocks(2).persist(StorageLevel.DISK_ONLY());
    long digest = digest(rdd);
    Path file = filesIn(directory, "cache").get(0);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 90_000));
    assertThat(digest(rdd)).isEqualTo(digest);
    assertThat(COMPUTED).hasValue(3);
  }

  @Test
  void refusesASecondLevel() {
    start("local");
    assertThatThrownBy(() -> blocks(1).cache().persist(StorageLevel.DISK_ONLY()))
        .hasMessageStartingWith("Cannot change storage level");
  }

  @Test
  void freesWhatTheProgramNoLongerReferences() {
    start("in-process[2]");
    JavaRDD<byte[]> kept = blocks(2).repartition(2);
    kept.count();
    useAndForget();
    await()
        .untilAsserted(
            () -> {
              System.gc();
              assertThat(filesIn(directory, "")).hasSize(2);
            });
    assertThat(kept.count()).isEqualTo(200);
    assertThat(COMPUTED).hasValue(2 + 3);
    sc.stop();
    assertThat(filesIn(directory, "")).isEmpty();
  }

  @Test
  void keepsOutputsOfTinyBlocksInMemoryWhileThereIsRoom() {
    start("in-process[2]", "weft.memory.budget=1m");
    JavaRDD<Integer> rows = sc.parallelize(upTo(20_000), 100).repartition(100);
    assertThat(rows.collect()).hasSize(20_000).doesNotHaveDuplicates();
    assertThat(filesIn(directory, "shuffle")).hasSizeBetween(1, 99);
    assertThat(rows.count()).isEqualTo(20_000);
  }

  private void useAndForget() {
    Broadcast<String> text = sc.broadcast("text");
    blocks(3).repartition(2).persist(StorageLevel.DISK_ONLY()).map(bytes -> text.value()).count();
    assertThat(filesIn(directory, "")).hasSize(2 + 3 + 2 + 3);
  }

  @Test
  void completesACheckpointThatAnActionReadInPartAndKeepsItsPartitioner() {
    start("in-process[2]");
    sc.setCheckpointDir(directory + "/checkpoints");
    JavaPairRDD<Integer, Integer> pairs =
        sc.parallelize(upTo(30)).keyBy(n -> n).partitionBy(new HashPartitioner(3));
    pairs.checkpoint();
    pairs.first();
    JavaRDD<Tuple2<Integer, Integer>> reopened = sc.checkpointFile(pairs.getCheckpointFile().get());
    assertThat(reopened.glom().collect()).isEqualTo(pairs.glom().collect());
    assertThat(reopened.partitioner().get()).isEqualTo(new HashPartitioner(3));
    assertThatThrownBy(() -> sc.checkpointFile(directory.toString()))
        .hasMessageContaining("is not a complete Weft checkpoint");
  }

  record Yarn(String colour, Thread.State state, List<Double> weights) implements Serializable {}

  static List<Object> storedRecords() {
    return List.of(
        1,
        -2L,
        0.5,
        "déjà",
        "经纬",
        "x".repeat(3000),
        pair("k", new Tuple3<>(true, 'c', (short) 3)),
        new Yarn("red", Thread.State.NEW, new ArrayList<>(List.of(1.5))),
        new BigDecimal("1.10"),
        new UUID(1, 2),
        new TreeMap<>(Map.of(1, 2f)),
        dev.weft.core.Optional.of((byte) 1),
        List.of(1));
  }

  /** The files are what the first version of the format wrote. They must never be regenerated. */
  @Test
  void opensACheckpointOfFormatOne() {
    start("local");
    assertThat(
            sc.checkpointFile(
                    Path.of("src/test/resources/checkpoint-v1").toAbsolutePath().toString())
                .collect())
        .isEqualTo(storedRecords());
  }
}
