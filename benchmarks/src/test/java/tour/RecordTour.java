package tour;

import static tour.Tour.exact;
import static tour.Tour.show;
import static tour.Tour.unordered;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaDoubleRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;

/** Transformations and actions that need no key. */
final class RecordTour {
  private RecordTour() {}

  static void run(JavaSparkContext sc) {
    JavaRDD<Integer> ten = sc.parallelize(Tour.upTo(10), 3);
    transformations(sc, ten);
    samples(sc.parallelize(Tour.upTo(60), 3));
    actions(sc, ten);
    statistics(sc, ten.mapToDouble(n -> n * n / 4.0));
  }

  private static void transformations(JavaSparkContext sc, JavaRDD<Integer> ten) {
    JavaRDD<Integer> odd = sc.parallelize(Arrays.asList(1, 3, 3, 11, null, 5), 2);
    exact(
        "map",
        ten.map(
            new Function<Integer, String>() {
              @Override
              public String call(Integer n) {
                return "n" + n;
              }
            }));
    exact("flatMap", ten.filter(n -> n < 5).flatMap(n -> Collections.nCopies(n % 3, n).iterator()));
    exact(
        "withIndex",
        ten.mapPartitionsWithIndex(
            (i, records) -> List.of(i + ":" + records.next()).iterator(), false));
    exact(
        "toDoubles",
        ten.flatMapToDouble(n -> List.of(n / 2.0).iterator())
            .mapPartitionsToDouble(records -> records));
    exact("union", sc.union(ten, sc.emptyRDD(), odd));
    exact("coalesce", sc.parallelize(Tour.upTo(14), 7).coalesce(3));
    unordered("repartition", ten.repartition(4));
    unordered("coalesce with a shuffle", sc.parallelize(Tour.upTo(14), 7).coalesce(3, true));
    unordered("distinct", odd.distinct());
    unordered("intersection", ten.intersection(odd));
    unordered("subtract", odd.subtract(ten.filter(n -> n == 1)));
    unordered("groupBy", ten.groupBy(n -> n % 4).mapValues(PairTour::sorted));
    exact("cartesian", odd.cartesian(sc.parallelize(List.of("a", "b", "c"), 2)));
    exact("zip", ten.zip(ten.map(n -> -n)));
    exact(
        "zipPartitions", ten.zipPartitions(ten, (a, b) -> List.of(a.next() * b.next()).iterator()));
    exact("zipWithIndex", ten.zipWithIndex());
    exact("zipWithUniqueId", ten.zipWithUniqueId());
    exact("sortBy", ten.sortBy(n -> n * 7 % 10, false, 4));
    exact("sortBy few keys", ten.map(n -> n % 2).sortBy(n -> n, true, 5));
    exact("sortBy nothing", ten.filter(n -> false).sortBy(n -> n, true, 3));
    exact("pipe", ten.pipe(List.of("sh", "-c", "sed s/1/$ONE/"), Map.of("ONE", "one")));
    show("uneven zip", () -> ten.zip(odd).count());
    show("no slices", () -> sc.parallelize(List.of(1), 0).count());
    show("no partitions", () -> ten.coalesce(0).count());
  }

  private static void samples(JavaRDD<Integer> sixty) {
    for (double fraction : new double[] {0, 0.1, 0.4, 0.7, 1}) {
      exact("bernoulli " + fraction, sixty.sample(false, fraction, 42));
      exact("poisson " + fraction, sixty.sample(true, fraction, -7));
    }
    for (JavaRDD<Integer> part : sixty.randomSplit(new double[] {1, 2, 1}, 11)) {
      exact("randomSplit", part);
    }
    show(
        "takeSample",
        () ->
            List.of(
                sixty.takeSample(false, 5, 1),
                sixty.takeSample(true, 7, 2),
                sixty.takeSample(false, 99, 3),
                sixty.takeSample(true, 0, 4)));
    Map<Boolean, Double> fractions = new HashMap<>(Map.of(true, 0.3, false, 0.8));
    exact("sampleByKey", sixty.keyBy(n -> n % 2 == 0).sampleByKey(false, fractions, 5));
    exact(
        "sampleByKey with replacement",
        sixty.keyBy(n -> n % 2 == 0).sampleByKey(true, fractions, 5));
    show(
        "sampleByKeyExact",
        () ->
            new TreeMap<>(
                sixty.keyBy(n -> n % 2 == 0).sampleByKeyExact(false, fractions, 5).countByKey()));
    show("too large a fraction", () -> sixty.sample(false, 2, 1).count());
  }

  private static void actions(JavaSparkContext sc, JavaRDD<Integer> ten) {
    Comparator<Integer> byRest =
        (Comparator<Integer> & Serializable) (a, b) -> a * 7 % 11 - b * 7 % 11;
    JavaRDD<Integer> wide = sc.parallelize(Tour.upTo(20), 17);
    show(
        "take",
        () ->
            List.of(
                ten.take(0),
                ten.take(4),
                ten.take(99),
                ten.first(),
                ten.isEmpty(),
                sc.emptyRDD().isEmpty()));
    show(
        "top",
        () ->
            List.of(
                ten.top(3),
                ten.top(2, byRest),
                ten.takeOrdered(3),
                ten.takeOrdered(2, byRest),
                ten.max(byRest),
                ten.min(byRest)));
    show(
        "folds",
        () ->
            List.of(
                ten.reduce(Integer::sum),
                ten.fold(1, Integer::sum),
                ten.aggregate(5L, (sum, n) -> sum + n, Long::sum),
                wide.treeReduce(Integer::sum, 3)));
    show(
        "treeAggregate",
        () ->
            List.of(
                wide.treeAggregate(1000, Integer::sum, Integer::sum),
                wide.treeAggregate(1000, Integer::sum, Integer::sum, 4),
                wide.treeAggregate(1000, Integer::sum, Integer::sum, 2, true)));
    show("countByValue", () -> new TreeMap<>(ten.map(n -> n % 3).countByValue()));
    show("collectPartitions", () -> ten.collectPartitions(new int[] {2, 0}));
    show("toLocalIterator", () -> PairTour.sorted((Iterable<Integer>) ten::toLocalIterator));
    show(
        "async",
        () -> List.of(ten.countAsync().get(), ten.collectAsync().get(), ten.takeAsync(2).get()));
    show(
        "approximate",
        () ->
            List.of(
                ten.countApprox(60_000).getFinalValue(),
                new TreeMap<>(ten.map(n -> n % 2).countByValueApprox(60_000).getFinalValue()),
                ten.countApproxDistinct(0.01)));
    show("first of nothing", () -> sc.emptyRDD().first());
    show("reduce of nothing", () -> ten.filter(n -> false).reduce(Integer::sum));
    show("max of nothing", () -> ten.filter(n -> false).max(byRest));
    show("absent partition", () -> ten.collectPartitions(new int[] {3}));
    show("failing task", () -> ten.map(n -> n / 0).count());
    show("unserializable closure", () -> ten.map(n -> sc.appName()));
  }

  private static void statistics(JavaSparkContext sc, JavaDoubleRDD squares) {
    show("stats", squares::stats);
    show(
        "moments",
        () ->
            String.format(
                Locale.ROOT,
                "%.9f %.9f %.9f %.9f %s %s",
                squares.sum(),
                squares.variance(),
                squares.sampleStdev(),
                squares.mean(),
                squares.min(),
                squares.max()));
    show(
        "histogram",
        () ->
            new Object[] {
              squares.histogram(3)._1(),
              squares.histogram(3)._2(),
              squares.histogram(new double[] {1, 4, 9}),
              squares.histogram(new Double[] {0.0, 8.0, 16.0}, true)
            });
    show(
        "one value",
        () -> new Object[] {sc.parallelizeDoubles(List.of(2.0, 2.0)).histogram(4)._1()});
    show(
        "no values",
        () -> List.of(squares.filter(n -> false).stats(), squares.filter(n -> false).sum()));
    show("histogram of nothing", () -> squares.filter(n -> false).histogram(2));
    show(
        "approximate moments",
        () ->
            List.of(
                squares.sumApprox(60_000).getFinalValue(),
                squares.meanApprox(60_000).getFinalValue()));
  }
}
