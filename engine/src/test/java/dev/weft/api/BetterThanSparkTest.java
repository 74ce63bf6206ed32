package dev.weft.api;

import static dev.weft.testing.Contexts.pair;
import static dev.weft.testing.Contexts.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.codec.StreamedCollection;
import dev.weft.core.Keys;
import dev.weft.function.Function;
import dev.weft.operator.Iterators;
import dev.weft.testing.Contexts;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.SequenceFileOutputFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where Spark gives a wrong answer or none. The cases with failures are in FailuresTest. */
class BetterThanSparkTest {
  private static final AtomicInteger CALLS = new AtomicInteger();

  private JavaSparkContext sc = Contexts.start("local[2]");
  @TempDir Path directory;

  record Shift(DayOfWeek day) implements Serializable {}

  static final class Helper implements Serializable {
    final Object connection = new Thread();
  }

  @AfterEach
  void stop() {
    sc.stop();
  }

  private void restartWith(String setting) {
    sc.stop();
    sc = Contexts.start("local[2]", setting);
  }

  @Test
  void hashesEnumsByNameWhereverTheyAreInAKey() {
    DayOfWeek day = DayOfWeek.FRIDAY;
    assertThat(Keys.hash(day)).isEqualTo("FRIDAY".hashCode());
    assertThat(Keys.hash(new Shift(day))).isEqualTo("FRIDAY".hashCode());
    assertThat(Keys.hash(pair(day, 1))).isEqualTo(pair("FRIDAY", 1).hashCode());
    assertThat(Keys.hash(List.of(new Shift(day)))).isEqualTo(List.of("FRIDAY").hashCode());
    assertThat(
            sc.parallelize(upTo(70), 4)
                .keyBy(n -> List.of(new Shift(DayOfWeek.of(1 + n % 7))))
                .groupByKey()
                .count())
        .isEqualTo(7);
  }

  @Test
  void comparesArrayKeysByContent() {
    JavaRDD<Integer> numbers = sc.parallelize(upTo(1000), 4);
    assertThat(numbers.keyBy(n -> new byte[] {(byte) (n % 10)}).groupByKey().count()).isEqualTo(10);
    assertThat(
            numbers
                .keyBy(n -> pair(new int[] {n % 10}, List.of("x")))
                .reduceByKey(Integer::sum)
                .count())
        .isEqualTo(10);
  }

  @Test
  void keepsKeysOfDifferentTypesApart() {
    assertThat(sc.<Object>parallelize(List.of(1, 1L, 1.0, "1", 1), 2).distinct().count())
        .isEqualTo(4);
  }

  @Test
  void sortsByTuples() {
    assertThat(
            sc.parallelize(List.of(pair("b", 1), pair("a", 10), pair("a", 9)), 2)
                .sortBy(p -> p, true, 2)
                .collect())
        .containsExactly(pair("a", 9), pair("a", 10), pair("b", 1));
  }

  @Test
  void cachesEachRecordOfASequenceFile() {
    String path = directory + "/sequence";
    sc.parallelize(upTo(3), 1)
        .mapToPair(n -> pair(new IntWritable(n), new Text("v" + n)))
        .saveAsHadoopFile(path, IntWritable.class, Text.class, SequenceFileOutputFormat.class);
    JavaPairRDD<IntWritable, Text> cached =
        sc.sequenceFile(path, IntWritable.class, Text.class).cache();
    cached.count();
    assertThat(cached.collect()).hasToString("[(1,v1), (2,v2), (3,v3)]");
  }

  @Test
  void shufflesEachValueAsItWasWhenEmitted() {
    long[] reused = {0};
    JavaPairRDD<Integer, long[]> pairs =
        sc.parallelize(upTo(6), 2)
            .mapToPair(
                n -> {
                  reused[0] = n;
                  return pair(n % 2, reused);
                });
    assertThat(
            pairs
                .reduceByKey((a, b) -> new long[] {a[0] + b[0]})
                .mapValues(v -> v[0])
                .collectAsMap())
        .isEqualTo(Map.of(0, 12L, 1, 9L));
    assertThat(pairs.reduceByKey((a, b) -> a[0] < b[0] ? a : b).mapValues(v -> v[0]).collectAsMap())
        .isEqualTo(Map.of(0, 2L, 1, 1L));
    assertThat(
            pairs.groupByKey().flatMapValues(Iterable::iterator).values().map(v -> v[0]).collect())
        .containsExactly(2L, 4L, 6L, 1L, 3L, 5L);
    assertThat(pairs.values().reduce((a, b) -> new long[] {a[0] + b[0]})).containsExactly(21);
  }

  @Test
  void runsLineagesThousandsDeep() {
    JavaRDD<Integer> rdd = sc.parallelize(upTo(2));
    for (int i = 0; i < 5000; i++) {
      rdd = i % 25 == 24 ? rdd.map(n -> n + 1).repartition(1) : rdd.map(n -> n + 1);
    }
    for (int i = 0; i < 5000; i++) {
      rdd = rdd.map(n -> n - 1);
    }
    assertThat(rdd.collect()).containsExactly(1, 2);
    assertThat(rdd.toDebugString().lines().count()).isGreaterThan(10_000);
  }

  @Test
  void spillsAGiantGroupAndIteratesItAgain() {
    restartWith(Contexts.TINY_BUDGET);
    JavaPairRDD<Integer, Iterable<Long>> groups =
        sc.parallelize(upTo(4), 4)
            .flatMapToPair(
                part ->
                    LongStream.range(0, 50_000)
                        .mapToObj(n -> pair(n % 100 == 0 ? (int) n : -1, n))
                        .iterator())
            .groupByKey(2)
            .cache();
    for (int pass = 0; pass < 2; pass++) {
      assertThat(
              groups
                  .mapValues(
                      values ->
                          Iterators.count(values.iterator()) + Iterators.count(values.iterator()))
                  .lookup(-1))
          .containsExactly(2 * 198_000L);
    }
    assertThat(
            groups
                .filter(group -> group._1() == -1)
                .values()
                .map(values -> values instanceof StreamedCollection)
                .first())
        .isTrue();
    assertThat(groups.lookup(-1).get(0)).hasSize(198_000).startsWith(1L, 2L);
  }

  @Test
  void appliesTheZeroOnceHoweverLittleMemoryThereIs() {
    restartWith(Contexts.TINY_BUDGET);
    Map<Integer, Long> sums =
        sc.parallelize(upTo(60_000), 2)
            .mapToPair(n -> pair(n % 10_000, 1L))
            .foldByKey(100L, Long::sum)
            .collectAsMap();
    assertThat(sums).hasSize(10_000);
    assertThat(new HashSet<>(sums.values())).containsExactly(206L);
  }

  @Test
  void readsFilesWithColonsAndByteOrderMarks() throws IOException {
    Files.writeString(directory.resolve("log-12:30.txt"), "经\n纬\n", StandardCharsets.UTF_16);
    assertThat(sc.textFile(directory + "/log-12:30.txt").collect()).containsExactly("经", "纬");
    assertThat(sc.textFile(directory.toString()).collect()).containsExactly("经", "纬");
  }

  @Test
  void decodesOtherCharsetsAndCanRefuseBadBytes() throws IOException {
    String path =
        Files.writeString(directory.resolve("gbk.txt"), "经\n", Charset.forName("GBK")).toString();
    assertThat(sc.textFile(path).first()).contains("\ufffd");
    restartWith("weft.text.charset=GBK");
    assertThat(sc.textFile(path).first()).isEqualTo("经");
    restartWith("weft.text.malformed=fail");
    assertThatThrownBy(() -> sc.textFile(path).first())
        .hasMessageContainingAll("gbk.txt", "weft.text.charset");
  }

  @Test
  void checkpointsInTheFirstPass() {
    CALLS.set(0);
    sc.setCheckpointDir(directory.toString());
    JavaRDD<Integer> rdd = sc.parallelize(upTo(8)).map(n -> CALLS.incrementAndGet());
    rdd.checkpoint();
    assertThat(rdd.collect()).isEqualTo(rdd.collect());
    assertThat(CALLS).hasValue(8);
  }

  @Test
  void explainsATaskThatIsNotSerializable() {
    Helper helper = new Helper();
    int line = new Throwable().getStackTrace()[0].getLineNumber() + 1;
    Function<Integer, Object> function = n -> helper;
    assertThatThrownBy(() -> sc.parallelize(upTo(2)).map(function))
        .hasMessageContainingAll(
            "\n  the lambda at BetterThanSparkTest.java:" + line,
            "captures a " + Helper.class.getName(),
            "has in its field connection a java.lang.Thread",
            "create the object inside the function")
        .hasCauseInstanceOf(NotSerializableException.class);
  }
}
