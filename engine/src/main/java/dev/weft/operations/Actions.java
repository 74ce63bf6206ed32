package dev.weft.operations;

import static dev.weft.core.Unchecked.cast;

import dev.weft.codec.Codec;
import dev.weft.core.HashPartitioner;
import dev.weft.core.Keys;
import dev.weft.core.Numbers;
import dev.weft.core.Partitioner;
import dev.weft.core.ResultMap;
import dev.weft.core.SparkException;
import dev.weft.core.SparkUnsupportedOperationException;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.core.Unchecked;
import dev.weft.driver.RunningJob;
import dev.weft.function.Function;
import dev.weft.function.Function2;
import dev.weft.function.VoidFunction;
import dev.weft.operator.Iterators;
import dev.weft.operator.Ordering;
import dev.weft.operator.ReuseWatch;
import dev.weft.operator.ReuseWatch.Keeper;
import dev.weft.operator.ReuseWatch.Use;
import dev.weft.operator.ZeroValue;
import dev.weft.rdd.PartitionFunction;
import dev.weft.scheduler.JobPlan.Effects;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The actions that bring records, or what they fold into, to the driver. */
public final class Actions {
  /** How much further each round of {@link #take} may look than all the rounds before it. */
  private static final int TAKE_GROWTH = 4;

  private Actions() {}

  public static int[] allPartitions(BoundNode<?> rdd) {
    return IntStream.range(0, rdd.partitionCount()).toArray();
  }

  static <T, U> RunningJob<U> run(
      BoundNode<T> rdd, int[] partitions, PartitionFunction<T, U> finish) {
    return rdd.driver().jobs().run(rdd.node(), partitions, Effects.NONE, finish);
  }

  /** One value from each partition, in their order. */
  static <T, U> Iterator<U> summarize(BoundNode<T> rdd, Function<Iterator<T>, U> summary) {
    return run(
            rdd,
            allPartitions(rdd),
            (records, partition, scope) -> Iterators.of(summary.call(records)))
        .takeAll();
  }

  public static <T> RunningJob<T> fetch(BoundNode<T> rdd, int... partitions) {
    return run(rdd, partitions, (records, partition, scope) -> records);
  }

  public static <T> List<T> collect(BoundNode<T> rdd) {
    return Iterators.toList(fetch(rdd, allPartitions(rdd)).takeAll());
  }

  public static <T> List<T>[] collectPartitions(BoundNode<T> rdd, int[] partitions) {
    RunningJob<T> job = fetch(rdd, partitions.clone());
    return cast(
        IntStream.range(0, partitions.length)
            .mapToObj(task -> Iterators.toList(job.take(task)))
            .toArray(List<?>[]::new));
  }

  public static <T> Iterator<T> toLocalIterator(BoundNode<T> rdd) {
    AtomicLong seen = new AtomicLong(-1);
    return Iterators.flatMap(
        IntStream.range(0, rdd.partitionCount()).iterator(),
        partition -> {
          RunningJob<T> job = fetch(rdd, partition);
          long before = seen.getAndSet(job.rollbacks());
          if (before >= 0 && before != job.rollbacks()) {
            throw new SparkException(
                "A stage gave other output when it was recomputed after a failure, and toLocalIterator has already returned rows"
                    + " of the old output. Make the stage deterministic (seed what is random), or checkpoint the RDD first.");
          }
          return job.takeAll();
        });
  }

  public static long count(BoundNode<?> rdd) {
    return Iterators.toList(summarize(rdd, Iterators::count)).stream()
        .mapToLong(count -> count)
        .sum();
  }

  public static <T> void foreach(BoundNode<T> rdd, VoidFunction<T> action) {
    foreachPartition(
        rdd,
        records -> {
          while (records.hasNext()) {
            action.call(records.next());
          }
        });
  }

  public static <T> void foreachPartition(BoundNode<T> rdd, VoidFunction<Iterator<T>> action) {
    rdd.driver()
        .jobs()
        .run(
            rdd.node(),
            allPartitions(rdd),
            Effects.IMMEDIATE,
            (records, partition, scope) -> {
              action.call(scope.killable(records));
              return Collections.emptyIterator();
            });
  }

  /** One value from each of these partitions, by a function that may have effects of its own. */
  public static <T, U> Iterator<U> runJob(
      BoundNode<T> rdd, int[] partitions, Function<Iterator<T>, U> f) {
    PartitionFunction<T, U> finish =
        (records, partition, scope) -> Iterators.of(f.call(scope.killable(records)));
    return rdd.driver().jobs().run(rdd.node(), partitions, Effects.IMMEDIATE, finish).takeAll();
  }

  public static <T> List<T> take(BoundNode<T> rdd, int wanted) {
    List<T> taken = new ArrayList<>();
    int scanned = 0;
    long rollbacks = 0;
    while (taken.size() < wanted && scanned < rdd.partitionCount()) {
      int left = wanted - taken.size();
      double likely =
          taken.isEmpty() ? Double.MAX_VALUE : Math.ceil(1.5 * left * scanned / taken.size());
      double more = Math.max(1, Math.min(likely, (double) TAKE_GROWTH * scanned));
      int end = (int) Math.min(rdd.partitionCount(), scanned + more);
      RunningJob<T> job =
          run(
              rdd,
              IntStream.range(scanned, end).toArray(),
              (records, partition, scope) -> Iterators.limit(records, left));
      if (scanned > 0 && job.rollbacks() != rollbacks) {
        // The earlier rounds read map outputs that have since been replaced.
        taken.clear();
        scanned = 0;
        continue;
      }
      rollbacks = job.rollbacks();
      Iterators.limit(job.takeAll(), left).forEachRemaining(taken::add);
      scanned = end;
    }
    return taken;
  }

  public static <T> T first(BoundNode<T> rdd) {
    return nonEmpty(take(rdd, 1).iterator()).next();
  }

  public static <T> Iterator<T> nonEmpty(Iterator<T> records) {
    if (!records.hasNext()) {
      throw new SparkUnsupportedOperationException("empty collection");
    }
    return records;
  }

  static <T, U> U fold(U start, Iterator<T> records, Function2<U, T, U> step) {
    U result = start;
    try {
      while (records.hasNext()) {
        result = step.call(result, records.next());
      }
    } catch (Exception e) {
      throw Unchecked.rethrow(e);
    }
    return result;
  }

  /** Gives each partition's one reduced value, or none if it is empty. */
  private static <T> PartitionFunction<T, T> reducing(Function2<T, T, T> f) {
    return (records, partition, scope) -> {
      if (!records.hasNext()) {
        return records;
      }
      List<T> result = new ArrayList<>(1);
      ReuseWatch watch = new ReuseWatch(scope, Use.MERGED, Keeper.of(result));
      result.add(watch.keep(records.next()));
      while (records.hasNext()) {
        T record = watch.admit(records.next());
        result.set(0, watch.settle(f.call(result.get(0), record)));
      }
      watch.finish();
      return result.iterator();
    };
  }

  public static <T> T reduce(BoundNode<T> rdd, Function2<T, T, T> f) {
    Iterator<T> partials = nonEmpty(run(rdd, allPartitions(rdd), reducing(f)).takeAll());
    return fold(partials.next(), partials, f);
  }

  private static <T, U> PartitionFunction<T, U> folding(
      ZeroValue<U> zero, Function2<U, T, U> step) {
    return (records, partition, scope) ->
        Iterators.of(fold(zero.copy(scope.codec()), records, step));
  }

  public static <T, U> U aggregate(
      BoundNode<T> rdd, U zero, Function2<U, T, U> step, Function2<U, U, U> merge) {
    Codec codec = rdd.driver().codec();
    return fold(
        ZeroValue.asRecord(zero, codec).copy(codec),
        run(rdd, allPartitions(rdd), folding(ZeroValue.inClosure(zero, codec), step)).takeAll(),
        merge);
  }

  public static <T> T treeReduce(BoundNode<T> rdd, Function2<T, T, T> f, int depth) {
    return reduce(
        narrow(
            rdd.transform(false, reducing(f)),
            depth,
            false,
            (pairs, to) -> Keyed.reduce(pairs, f, to)),
        f);
  }

  public static <T, U> U treeAggregate(
      BoundNode<T> rdd,
      U zero,
      Function2<U, T, U> step,
      Function2<U, U, U> merge,
      int depth,
      boolean endOnExecutor) {
    BoundNode<U> partials =
        rdd.transform(false, folding(ZeroValue.inClosure(zero, rdd.driver().codec()), step));
    return aggregate(
        narrow(
            partials,
            depth,
            endOnExecutor,
            (pairs, to) -> Keyed.fold(pairs, zero, merge, merge, to)),
        zero,
        merge,
        merge);
  }

  /**
   * Merges one value for each partition in rounds, for as long as a round saves the driver work.
   */
  private static <U> BoundNode<U> narrow(
      BoundNode<U> partials,
      int depth,
      boolean toOne,
      BiFunction<BoundNode<Tuple2<Integer, U>>, Partitioner, BoundNode<Tuple2<Integer, U>>> merge) {
    if (depth < 1) {
      throw new IllegalArgumentException(
          "requirement failed: Depth must be greater than or equal to 1 but got " + depth + ".");
    }
    BoundNode<U> current = partials;
    int count = partials.partitionCount();
    int fanIn = Math.max(2, (int) Math.ceil(Math.pow(count, 1.0 / depth)));
    while (count > fanIn + Math.ceil((double) count / fanIn) || (toOne && count > 1)) {
      int groups = count > fanIn + Math.ceil((double) count / fanIn) ? count / fanIn : 1;
      BoundNode<Tuple2<Integer, U>> pairs =
          current.transform(
              false,
              (records, partition, scope) ->
                  Iterators.map(records, value -> Tuples.pair(partition % groups, value)));
      current = merge.apply(pairs, new HashPartitioner(groups)).map(Tuple2::_2);
      count = groups;
    }
    return current;
  }

  public static <T> List<T> takeOrdered(BoundNode<T> rdd, int wanted, Ordering<T> order) {
    if (wanted <= 0) {
      return new ArrayList<>();
    }
    RunningJob<T> job =
        run(
            rdd,
            allPartitions(rdd),
            (records, partition, scope) -> {
              List<T> kept = new ArrayList<>();
              ReuseWatch watch = new ReuseWatch(scope, Use.FOLDED, Keeper.of(kept));
              gatherLeast(Iterators.map(records, watch::admit), wanted, order, kept, watch::settle);
              watch.finish();
              return firstOf(kept, wanted, order).iterator();
            });
    List<T> kept = new ArrayList<>();
    gatherLeast(job.takeAll(), wanted, order, kept, record -> record);
    return firstOf(kept, wanted, order);
  }

  /** Gathers candidates for the least records, of equal ones the earliest. */
  private static <T> void gatherLeast(
      Iterator<T> records, int wanted, Comparator<T> order, List<T> kept, UnaryOperator<T> keep) {
    boolean trimmed = false;
    while (records.hasNext()) {
      T record = records.next();
      if (!trimmed || order.compare(record, kept.get(wanted - 1)) < 0) {
        kept.add(keep.apply(record));
      }
      if (kept.size() >= 2L * wanted) {
        kept.sort(order);
        kept.subList(wanted, kept.size()).clear();
        trimmed = true;
      }
    }
  }

  private static <T> List<T> firstOf(List<T> kept, int wanted, Comparator<T> order) {
    kept.sort(order);
    return new ArrayList<>(kept.subList(0, Math.min(wanted, kept.size())));
  }

  public static <K, V> Map<K, V> collectAsMap(BoundNode<Tuple2<K, V>> pairs) {
    Map<K, V> map = new ResultMap<>();
    fetch(pairs, allPartitions(pairs))
        .takeAll()
        .forEachRemaining(pair -> map.put(pair._1, pair._2));
    return map;
  }

  public static <K, V> List<V> lookup(BoundNode<Tuple2<K, V>> pairs, K key) {
    Partitioner partitioner = pairs.partitioner();
    int[] partitions =
        partitioner == null ? allPartitions(pairs) : new int[] {partitioner.getPartition(key)};
    byte[] encoded = pairs.driver().codec().toBytes(key);
    RunningJob<V> job =
        run(
            pairs,
            partitions,
            (records, partition, scope) -> {
              Object wanted = scope.codec().fromBytes(encoded);
              return Iterators.map(
                  Iterators.filter(
                      records,
                      pair -> Keys.equal(pair._1, wanted) || Numbers.equal(pair._1, wanted)),
                  Tuple2::_2);
            });
    return Iterators.toList(job.takeAll());
  }
}
