package dev.weft.operations;

import static dev.weft.core.Unchecked.cast;

import dev.weft.codec.Codec;
import dev.weft.codec.Decoder;
import dev.weft.conf.EngineSettings;
import dev.weft.core.HashPartitioner;
import dev.weft.core.Partitioner;
import dev.weft.core.ResultMap;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.driver.Closures;
import dev.weft.function.FlatMapFunction;
import dev.weft.function.Function;
import dev.weft.function.Function2;
import dev.weft.operator.Aggregator;
import dev.weft.operator.ExternalSort;
import dev.weft.operator.Group;
import dev.weft.operator.Grouping;
import dev.weft.operator.HashAggregation;
import dev.weft.operator.HashJoin;
import dev.weft.operator.Iterators;
import dev.weft.operator.JoinKind;
import dev.weft.operator.Ordering;
import dev.weft.operator.OuterSide;
import dev.weft.operator.PairInput;
import dev.weft.operator.PartialReduction;
import dev.weft.operator.ZeroValue;
import dev.weft.rdd.Edge;
import dev.weft.rdd.KeyedNode;
import dev.weft.rdd.NarrowEdge;
import dev.weft.rdd.PartitionFunction;
import dev.weft.rdd.RegroupedNode;
import dev.weft.rdd.ShuffleEdge;
import dev.weft.rdd.TaskScope;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The transformations that bring equal keys together: each is one node over one operator. */
public final class Keyed {
  /** Makes an aggregator within a task, where it can use the codec. */
  @FunctionalInterface
  private interface Aggregation<V, C> extends Serializable {
    Aggregator<V, C> within(TaskScope scope);
  }

  private Keyed() {}

  /** A parent's partitioner if it has about enough partitions, or else a hash. */
  public static Partitioner defaultPartitioner(List<? extends BoundNode<?>> parents) {
    int most = 0;
    Partitioner widest = null;
    for (BoundNode<?> parent : parents) {
      most = Math.max(most, parent.partitionCount());
      Partitioner own = parent.partitioner();
      if (own != null && own.numPartitions() > (widest == null ? 0 : widest.numPartitions())) {
        widest = own;
      }
    }
    int byDefault =
        parents.get(0).driver().settings().find(EngineSettings.DEFAULT_PARALLELISM).orElse(most);
    boolean reuse =
        widest != null
            && (most < 10L * widest.numPartitions() || byDefault <= widest.numPartitions());
    return reuse && widest != null ? widest : new HashPartitioner(byDefault);
  }

  private static boolean isPartitionedBy(BoundNode<?> rdd, Partitioner partitioner) {
    return partitioner.equals(rdd.partitioner());
  }

  private static Edge shuffle(
      BoundNode<?> parent, Partitioner to, @Nullable PartitionFunction<?, ?> mapSide) {
    return new ShuffleEdge(parent.driver().newShuffleId(), parent.node(), to, mapSide);
  }

  private static <T> BoundNode<T> over(
      List<? extends BoundNode<?>> parents, Partitioner to, KeyedNode.Operator<T> operator) {
    List<Edge> edges =
        parents.stream()
            .map(
                parent ->
                    isPartitionedBy(parent, to)
                        ? new NarrowEdge(parent.node())
                        : shuffle(parent, to, null))
            .toList();
    return parents.get(0).derive(origin -> new KeyedNode<>(origin, edges, to, operator));
  }

  public static <K, V> BoundNode<Tuple2<K, V>> partitionBy(
      BoundNode<Tuple2<K, V>> pairs, Partitioner to) {
    return isPartitionedBy(pairs, to)
        ? pairs
        : over(
            List.of(pairs),
            to,
            (inputs, scope, seed) ->
                Iterators.decode(
                    ((PairInput.Encoded) inputs.get(0)).pages(), new Decoder(scope.codec())));
  }

  public static <K, V, U> BoundNode<Tuple2<K, U>> mapValues(
      BoundNode<Tuple2<K, V>> pairs, Function<V, U> f) {
    return pairs.transform(
        true,
        (records, partition, scope) ->
            Iterators.map(records, pair -> Tuples.pair(pair._1, f.call(pair._2))));
  }

  public static <K, V, U> BoundNode<Tuple2<K, U>> flatMapValues(
      BoundNode<Tuple2<K, V>> pairs, FlatMapFunction<V, U> f) {
    return pairs.transform(
        true,
        (records, partition, scope) ->
            Iterators.flatMap(
                records,
                pair -> Iterators.map(f.call(pair._2), value -> Tuples.pair(pair._1, value))));
  }

  public static <K, V> BoundNode<Tuple2<K, V>> reduce(
      BoundNode<Tuple2<K, V>> pairs, Function2<V, V, V> f, Partitioner to) {
    Aggregator<V, V> aggregator = Aggregator.reducing(f);
    return aggregate(pairs, scope -> aggregator, to, true);
  }

  public static <K, V, C> BoundNode<Tuple2<K, C>> combine(
      BoundNode<Tuple2<K, V>> pairs, Aggregator<V, C> aggregator, Partitioner to, boolean mapSide) {
    return aggregate(pairs, scope -> aggregator, to, mapSide);
  }

  public static <K, V, C> BoundNode<Tuple2<K, C>> fold(
      BoundNode<Tuple2<K, V>> pairs,
      C zero,
      Function2<C, V, C> step,
      Function2<C, C, C> merge,
      Partitioner to) {
    ZeroValue<C> start = ZeroValue.asRecord(zero, pairs.driver().codec());
    Aggregation<V, C> aggregation =
        scope -> {
          Supplier<C> zeros = start.copies(scope.codec());
          return new Aggregator<>(value -> step.call(zeros.get(), value), step, merge);
        };
    return aggregate(pairs, aggregation, to, true);
  }

  private static <K, V, C> BoundNode<Tuple2<K, C>> aggregate(
      BoundNode<Tuple2<K, V>> pairs,
      Aggregation<V, C> aggregation,
      Partitioner to,
      boolean mapSide) {
    Closures.checked(aggregation);
    if (!mapSide || isPartitionedBy(pairs, to)) {
      return over(
          List.of(pairs),
          to,
          (inputs, scope, seed) ->
              new HashAggregation<>(inputs.get(0), aggregation.within(scope), scope, seed));
    }
    long mapSeed = ~pairs.id();
    PartitionFunction<Tuple2<K, V>, Tuple2<K, C>> combine =
        (records, partition, scope) -> {
          Aggregator<V, C> aggregator = aggregation.within(scope);
          return aggregator.create() == null
              ? new PartialReduction<K, C>(cast(records), cast(aggregator), scope, mapSeed)
              : new HashAggregation<>(new PairInput.Live(records), aggregator, scope, mapSeed);
        };
    List<Edge> edges = List.of(shuffle(pairs, to, combine));
    return pairs.derive(
        origin ->
            new KeyedNode<>(
                origin,
                edges,
                to,
                (inputs, scope, seed) ->
                    new HashAggregation<>(
                        inputs.get(0), aggregation.within(scope).merging(), scope, seed)));
  }

  public static <K, V> BoundNode<Tuple2<K, Iterable<V>>> group(
      BoundNode<Tuple2<K, V>> pairs, Partitioner to) {
    return grouped(
        List.of(pairs), to, group -> Tuples.pair(cast(group.key()), cast(group.sides().get(0))));
  }

  /** The values of each key are a tuple with one iterable for each parent. */
  public static <K, G> BoundNode<Tuple2<K, G>> cogroup(Partitioner to, BoundNode<?>... parents) {
    return grouped(
        List.of(parents),
        to,
        group -> Tuples.pair(cast(group.key()), cast(Tuples.of(group.sides().toArray()))));
  }

  public static <K, V> BoundNode<Tuple2<K, V>> subtractByKey(
      BoundNode<Tuple2<K, V>> pairs, BoundNode<?> others, Partitioner to) {
    return over(
        List.of(pairs, others),
        to,
        (inputs, scope, seed) ->
            Iterators.flatMap(new Grouping(inputs, scope, seed), Keyed::unmatched));
  }

  private static <K, V> Iterator<Tuple2<K, V>> unmatched(Group group) {
    return group.sides().get(1).isEmpty()
        ? Iterators.map(
            group.sides().get(0).iterator(), value -> Tuples.pair(cast(group.key()), cast(value)))
        : Collections.emptyIterator();
  }

  /** One record for each key, made from its values in each parent. */
  public static <T> BoundNode<T> grouped(
      List<? extends BoundNode<?>> parents, Partitioner to, Function<Group, T> emit) {
    return over(
        parents,
        to,
        (inputs, scope, seed) -> Iterators.map(new Grouping(inputs, scope, seed), emit));
  }

  public static <K, J> BoundNode<Tuple2<K, J>> join(
      BoundNode<?> left, BoundNode<?> right, JoinKind kind, Partitioner to) {
    return join(left, right, kind, OuterSide.OPTIONAL, to);
  }

  public static <K, J> BoundNode<Tuple2<K, J>> join(
      BoundNode<?> left, BoundNode<?> right, JoinKind kind, OuterSide outer, Partitioner to) {
    return over(
        List.of(left, right),
        to,
        (inputs, scope, seed) ->
            cast(new HashJoin(inputs.get(0), inputs.get(1), kind, outer, scope, seed)));
  }

  /** The caller wraps the ranges, since their partitioner is a class that programs name. */
  public static <K, V> BoundNode<Tuple2<K, V>> sort(
      BoundNode<Tuple2<K, V>> pairs,
      Ordering<K> order,
      int partitions,
      BiFunction<KeyRanges<K>, Codec, Partitioner> wrap) {
    KeyRanges<K> ranges = KeySamples.ranges(pairs, partitions, order);
    return sortWithin(pairs, wrap.apply(ranges, pairs.driver().codec()), order);
  }

  public static <K, V> BoundNode<Tuple2<K, V>> sortWithin(
      BoundNode<Tuple2<K, V>> pairs, Partitioner to, Ordering<K> order) {
    Closures.checked(order);
    return over(
        List.of(pairs),
        to,
        (inputs, scope, seed) -> new ExternalSort<>(inputs.get(0), order, scope));
  }

  public static <K, V> BoundNode<Tuple2<K, V>> filterByRange(
      BoundNode<Tuple2<K, V>> pairs, Ordering<K> order, K lower, K upper) {
    return partitionsWithin(pairs, order, lower, upper)
        .filter(pair -> order.compare(pair._1, lower) >= 0 && order.compare(pair._1, upper) <= 0);
  }

  /** The same pairs, less the partitions that their ranges show to lie outside the bounds. */
  public static <K, P> BoundNode<P> partitionsWithin(
      BoundNode<P> pairs, Ordering<K> order, K lower, K upper) {
    if (!(pairs.partitioner() instanceof KeyRanges.Holder holder)
        || !holder.keyRanges().follow(order)) {
      return pairs;
    }
    KeyRanges<K> ranges = cast(holder.keyRanges());
    int a = ranges.partitionOf(lower);
    int b = ranges.partitionOf(upper);
    return pairs.derive(
        origin -> RegroupedNode.pruning(origin, pairs.node(), Math.min(a, b), Math.max(a, b)));
  }

  public static <K> Map<K, Long> count(BoundNode<K> keys) {
    return countByKey(keys.map(key -> Tuples.pair(key, true)));
  }

  public static <K, V> Map<K, Long> countByKey(BoundNode<Tuple2<K, V>> pairs) {
    BoundNode<Tuple2<K, Long>> ones = mapValues(pairs, value -> 1L);
    Map<K, Long> counts = new ResultMap<>();
    for (Tuple2<K, Long> row :
        Actions.collect(reduce(ones, Long::sum, defaultPartitioner(List.of(ones))))) {
      counts.merge(row._1, row._2, Long::sum);
    }
    return counts;
  }
}
