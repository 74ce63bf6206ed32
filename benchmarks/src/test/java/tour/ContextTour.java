package tour;

import static tour.Tour.exact;
import static tour.Tour.show;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.Optional;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;
import scala.Tuple3;

/** Shared variables, storage, and what a program can ask about itself. */
final class ContextTour {
  static final class Longest extends AccumulatorV2<String, String> {
    private String longest = "";

    @Override
    public boolean isZero() {
      return longest.isEmpty();
    }

    @Override
    public Longest copy() {
      Longest copy = new Longest();
      copy.longest = longest;
      return copy;
    }

    @Override
    public void reset() {
      longest = "";
    }

    @Override
    public void add(String word) {
      longest = word.length() > longest.length() ? word : longest;
    }

    @Override
    public void merge(AccumulatorV2<String, String> other) {
      add(other.value());
    }

    @Override
    public String value() {
      return longest;
    }
  }

  private ContextTour() {}

  static void run(JavaSparkContext sc, String directory) throws Exception {
    JavaRDD<Integer> six = sc.parallelize(Tour.upTo(6), 2);
    Broadcast<Map<Integer, String>> names =
        sc.broadcast(new HashMap<>(Map.of(1, "one", 3, "three")));
    LongAccumulator sum = sc.sc().longAccumulator("sum");
    Longest longest = new Longest();
    sc.sc().register(longest, "longest");
    six.foreach(
        n -> {
          sum.add(n);
          longest.add(names.value().getOrDefault(n, ""));
        });
    show(
        "accumulators",
        () -> List.of(sum.value(), sum.count(), sum.avg(), sum.name(), longest.value()));
    sc.addFile(Files.writeString(Path.of(directory, "added.txt"), "added").toString());
    sc.setLocalProperty("colour", "red");
    exact(
        "in a task",
        six.map(
            n ->
                TaskContext.getPartitionId()
                    + TaskContext.get().getLocalProperty("colour")
                    + Files.readString(Path.of(SparkFiles.get("added.txt")))));
    JavaRDD<Integer> cached =
        six.map(n -> -n).persist(StorageLevels.MEMORY_AND_DISK_SER).setName("negatives");
    show(
        "storage",
        () ->
            List.of(
                cached.count(),
                cached.name(),
                cached.getStorageLevel(),
                cached.getStorageLevel().description(),
                StorageLevel.OFF_HEAP(),
                StorageLevel.MEMORY_ONLY_2().description(),
                sc.getPersistentRDDs().size(),
                cached.unpersist().getStorageLevel()));
    show("second level", () -> six.map(n -> n).cache().persist(StorageLevel.DISK_ONLY()));
    show(
        "checkpoint without a directory",
        () -> {
          cached.checkpoint();
          return null;
        });
    sc.setCheckpointDir(directory + "/checkpoints");
    JavaRDD<Integer> cut = six.map(n -> n + 1);
    cut.checkpoint();
    show(
        "checkpoint",
        () ->
            List.of(
                cut.isCheckpointed(),
                cut.collect(),
                cut.isCheckpointed(),
                sc.checkpointFile(cut.getCheckpointFile().get()).count()));
    JavaPairRDD<Integer, Integer> shuffled = six.keyBy(n -> n).reduceByKey(Integer::sum, 12);
    show(
        "dependencies",
        () ->
            List.of(
                shuffled.rdd().dependencies().size(),
                shuffled.rdd().dependencies().head() instanceof ShuffleDependency,
                cut.map(n -> n).rdd().dependencies().apply(0).getClass().getSimpleName(),
                shuffled.rdd().partitions().length,
                shuffled.partitions().get(3).index(),
                shuffled.rdd().partitioner().isDefined()));
    show(
        "lineage",
        () ->
            shuffled
                .mapValues(n -> n)
                .toDebugString()
                .replaceAll("\\[\\d+]| at \\w+ at \\S+", "")
                .replace('\n', '/'));
    show(
        "settings",
        () ->
            List.of(
                sc.appName(),
                sc.defaultParallelism(),
                sc.getConf().getBoolean("spark.ui.enabled", true),
                sc.getConf().getSizeAsMb("absent", "2g"),
                sc.getConf().getOption("absent")));
    show(
        "tuples",
        () ->
            List.of(
                new Tuple2<>(1, "a")._1,
                new Tuple2<>(1, "a").swap(),
                new Tuple3<>(1, null, 'c').productArity(),
                Optional.empty(),
                Optional.fromNullable(1)));
  }
}
