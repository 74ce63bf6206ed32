package tour;

import static tour.Tour.exact;
import static tour.Tour.show;
import static tour.Tour.unordered;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.Optional;
import scala.Tuple2;
import scala.Tuple3;
import scala.Tuple9;

/** Transformations and actions by key. */
final class PairTour {
  record Cell(int row, String column) implements Serializable {}

  static final class ByLength extends Partitioner {
    @Override
    public int numPartitions() {
      return 3;
    }

    @Override
    public int getPartition(Object key) {
      return String.valueOf(key).length() % 3;
    }
  }

  private PairTour() {}

  /** On a cluster, Spark gives a group's values in the order in which their fetches end. */
  static List<String> sorted(Iterable<?> values) {
    List<String> list = new ArrayList<>();
    values.forEach(value -> list.add(String.valueOf(value)));
    Collections.sort(list);
    return list;
  }

  static void run(JavaSparkContext sc) {
    JavaPairRDD<String, Integer> left =
        sc.parallelize(Arrays.asList("a", "bb", "a", null, "ccc", "bb", "a", "dddd"), 3)
            .zipWithIndex()
            .mapValues(Long::intValue);
    JavaPairRDD<String, String> right =
        sc.parallelizePairs(
            List.of(
                new Tuple2<>("a", "x"),
                new Tuple2<>("e", "y"),
                new Tuple2<>("a", "z"),
                new Tuple2<>(null, "w")),
            2);
    aggregations(left);
    joins(left, right);
    JavaPairRDD<String, Integer> named = left.filter(pair -> pair._1() != null);
    exact("sortByKey", named.sortByKey());
    exact(
        "sortByKey with a comparator",
        named.sortByKey(Comparator.<String>reverseOrder(), false, 2));
    exact("repartitionAndSort", named.repartitionAndSortWithinPartitions(new ByLength()));
    exact("filterByRange", named.sortByKey().filterByRange("b", "cz"));
    show(
        "maps",
        () ->
            List.of(
                new TreeMap<>(named.collectAsMap()),
                new TreeMap<>(named.countByKey()),
                new TreeMap<>(named.reduceByKeyLocally(Integer::sum))));
    show(
        "lookup",
        () -> List.of(left.lookup("a"), named.sortByKey().lookup("bb"), left.lookup("none")));
    List<Object> keys =
        List.of(
            -7,
            1L << 40,
            -1L,
            2.5,
            -0.0,
            3f,
            'c',
            (short) -2,
            true,
            "键",
            new BigDecimal("1.5"),
            new Cell(3, "c"),
            List.of(1, "a"),
            Map.of(1, 2),
            Optional.of(5),
            new Tuple2<>(-1L, 2.5),
            new Tuple2<>(1e18, 0.1),
            new Tuple2<>(null, 3f),
            new Tuple3<>('x', 1L << 33, new Tuple2<>(true, "t")),
            new Tuple9<>(1, 2, 3, 4, 5, 6, 7, 8, Double.NaN));
    show(
        "partition of each key",
        () -> keys.stream().map(new HashPartitioner(1009)::getPartition).toList());
    show("negative partitions", () -> new HashPartitioner(-1));
  }

  private static void aggregations(JavaPairRDD<String, Integer> left) {
    exact("flatMapValues", left.flatMapValues(n -> Collections.nCopies(n % 3, -n).iterator()));
    unordered("partitionBy", left.partitionBy(new ByLength()));
    unordered("reduceByKey", left.reduceByKey(Integer::sum));
    unordered("groupByKey", left.groupByKey(2).mapValues(PairTour::sorted));
    unordered("a group's text", left.filter(pair -> pair._2() > 5).groupByKey());
    unordered("foldByKey", left.foldByKey(100, Integer::sum));
    unordered(
        "foldByKey in place",
        left.partitionBy(new HashPartitioner(2)).foldByKey(100, Integer::sum));
    unordered("aggregateByKey", left.aggregateByKey(3, new ByLength(), Math::max, Integer::sum));
    unordered(
        "combineByKey",
        left.combineByKey(
            n -> new Tuple2<>(n, 1),
            (c, n) -> new Tuple2<>(c._1() + n, c._2() + 1),
            (c, d) -> new Tuple2<>(c._1() + d._1(), c._2() + d._2())));
    unordered(
        "combineByKey without the map side",
        left.combineByKey(
            n -> 100 + n, Integer::sum, Integer::sum, new HashPartitioner(2), false, null));
    unordered(
        "distinct in place",
        left.mapValues(n -> n % 2).partitionBy(new HashPartitioner(2)).distinct());
    unordered("countApproxDistinctByKey", left.countApproxDistinctByKey(0.01));
  }

  private static void joins(JavaPairRDD<String, Integer> left, JavaPairRDD<String, String> right) {
    JavaPairRDD<String, Integer> placed = left.partitionBy(new HashPartitioner(2));
    unordered("join", left.join(right));
    unordered("join reuses a partitioner", placed.join(right.repartition(5)));
    unordered("join outgrows a partitioner", placed.join(right.repartition(20)));
    unordered("leftOuterJoin", left.leftOuterJoin(right, 2));
    unordered("rightOuterJoin", left.rightOuterJoin(right, new ByLength()));
    unordered("fullOuterJoin", placed.fullOuterJoin(right));
    unordered(
        "cogroup",
        left.cogroup(right).mapValues(sides -> sorted(sides._1()) + "" + sorted(sides._2())));
    unordered(
        "cogroup of four",
        left.groupWith(right, placed, right)
            .mapValues(sides -> sorted(sides._3()) + "" + sorted(sides._4())));
    unordered("subtractByKey", placed.subtractByKey(right));
    unordered("subtract", placed.subtract(left.filter(pair -> pair._2() > 2)));
    unordered("intersection", placed.intersection(left.filter(pair -> pair._2() > 2)));
    unordered("union keeps a shared partitioner", placed.union(placed.mapValues(n -> -n)));
  }
}
