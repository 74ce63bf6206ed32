package dev.weft.api;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.HashPartitioner;
import dev.weft.core.Internal;
import dev.weft.core.Optional;
import dev.weft.core.Partitioner;
import dev.weft.core.Serializer;
import dev.weft.core.StorageLevel;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuple3;
import dev.weft.core.Tuple4;
import dev.weft.function.FlatMapFunction;
import dev.weft.function.Function;
import dev.weft.function.Function2;
import dev.weft.io.HadoopSetup;
import dev.weft.io.save.Sinks;
import dev.weft.operations.Actions;
import dev.weft.operations.BoundNode;
import dev.weft.operations.DistinctCounts;
import dev.weft.operations.Keyed;
import dev.weft.operations.Mapping;
import dev.weft.operations.Sampling;
import dev.weft.operations.Saves;
import dev.weft.operations.Sets;
import dev.weft.operator.Aggregator;
import dev.weft.operator.JoinKind;
import dev.weft.operator.Ordering;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.OutputFormat;
import org.jspecify.annotations.Nullable;

/** An RDD of keys and values. Keys match by {@code equals}, and arrays by their content. */
public class JavaPairRDD<K, V> extends AbstractJavaRDDLike<Tuple2<K, V>, JavaPairRDD<K, V>> {
  private static final long serialVersionUID = 1L;

  @Internal
  public JavaPairRDD(RDD<Tuple2<K, V>> rdd) {
    super(rdd);
    rdd.bound().holding(Tuple2.class);
  }

  JavaPairRDD(BoundNode<Tuple2<K, V>> node) {
    this(new RDD<>(node));
  }

  public static <K, V> JavaPairRDD<K, V> fromJavaRDD(JavaRDD<Tuple2<K, V>> rdd) {
    return new JavaPairRDD<>(rdd.rdd());
  }

  public static <K, V> RDD<Tuple2<K, V>> toRDD(JavaPairRDD<K, V> rdd) {
    return rdd.rdd();
  }

  @Override
  public JavaPairRDD<K, V> wrapRDD(RDD<Tuple2<K, V>> rdd) {
    return new JavaPairRDD<>(rdd);
  }

  private JavaRDD<Tuple2<K, V>> plain() {
    return rdd().toJavaRDD();
  }

  private Partitioner defaultPartitioner(JavaPairRDD<?, ?>... others) {
    return Keyed.defaultPartitioner(
        Stream.concat(Stream.of(this), Stream.of(others))
            .<BoundNode<?>>map(JavaPairRDD::bound)
            .toList());
  }

  @Override
  public Tuple2<K, V> first() {
    return rdd().first();
  }

  public JavaPairRDD<K, V> setName(String name) {
    return wrapRDD(rdd().setName(name));
  }

  public JavaPairRDD<K, V> cache() {
    return wrapRDD(rdd().cache());
  }

  public JavaPairRDD<K, V> persist(StorageLevel newLevel) {
    return wrapRDD(rdd().persist(newLevel));
  }

  public JavaPairRDD<K, V> unpersist() {
    return unpersist(false);
  }

  public JavaPairRDD<K, V> unpersist(boolean blocking) {
    return wrapRDD(rdd().unpersist(blocking));
  }

  public JavaPairRDD<K, V> filter(Function<Tuple2<K, V>, Boolean> f) {
    return new JavaPairRDD<>(bound().filter(f));
  }

  public JavaPairRDD<K, V> distinct() {
    return fromJavaRDD(plain().distinct());
  }

  public JavaPairRDD<K, V> distinct(int numPartitions) {
    return fromJavaRDD(plain().distinct(numPartitions));
  }

  public JavaPairRDD<K, V> coalesce(int numPartitions) {
    return coalesce(numPartitions, false);
  }

  public JavaPairRDD<K, V> coalesce(int numPartitions, boolean shuffle) {
    return fromJavaRDD(plain().coalesce(numPartitions, shuffle));
  }

  public JavaPairRDD<K, V> repartition(int numPartitions) {
    return coalesce(numPartitions, true);
  }

  public JavaPairRDD<K, V> sample(boolean withReplacement, double fraction) {
    return fromJavaRDD(plain().sample(withReplacement, fraction));
  }

  public JavaPairRDD<K, V> sample(boolean withReplacement, double fraction, long seed) {
    return fromJavaRDD(plain().sample(withReplacement, fraction, seed));
  }

  public JavaPairRDD<K, V> sampleByKey(boolean withReplacement, Map<K, Double> fractions) {
    return sampleByKey(withReplacement, fractions, Sampling.anySeed());
  }

  public JavaPairRDD<K, V> sampleByKey(
      boolean withReplacement, Map<K, Double> fractions, long seed) {
    return new JavaPairRDD<>(
        Sampling.byKey(bound(), withReplacement, Sampling.fractionsIn(fractions), seed));
  }

  public JavaPairRDD<K, V> sampleByKeyExact(boolean withReplacement, Map<K, Double> fractions) {
    return sampleByKeyExact(withReplacement, fractions, Sampling.anySeed());
  }

  /** Takes exactly the fraction of each key's records, rounded up. Runs a job to count them. */
  public JavaPairRDD<K, V> sampleByKeyExact(
      boolean withReplacement, Map<K, Double> fractions, long seed) {
    return new JavaPairRDD<>(
        Sampling.byKeyExact(bound(), withReplacement, Sampling.fractionsIn(fractions), seed));
  }

  public JavaPairRDD<K, V> union(JavaPairRDD<K, V> other) {
    return fromJavaRDD(plain().union(other.plain()));
  }

  public JavaPairRDD<K, V> intersection(JavaPairRDD<K, V> other) {
    return fromJavaRDD(plain().intersection(other.plain()));
  }

  public JavaPairRDD<K, V> subtract(JavaPairRDD<K, V> other) {
    return fromJavaRDD(plain().subtract(other.plain()));
  }

  public JavaPairRDD<K, V> subtract(JavaPairRDD<K, V> other, int numPartitions) {
    return subtract(other, new HashPartitioner(numPartitions));
  }

  public JavaPairRDD<K, V> subtract(JavaPairRDD<K, V> other, Partitioner p) {
    return fromJavaRDD(plain().subtract(other.plain(), p));
  }

  public <W> JavaPairRDD<K, V> subtractByKey(JavaPairRDD<K, W> other) {
    return subtractByKey(other, Sets.ownPartitioner(bound()));
  }

  public <W> JavaPairRDD<K, V> subtractByKey(JavaPairRDD<K, W> other, int numPartitions) {
    return subtractByKey(other, new HashPartitioner(numPartitions));
  }

  public <W> JavaPairRDD<K, V> subtractByKey(JavaPairRDD<K, W> other, Partitioner p) {
    return new JavaPairRDD<>(Keyed.subtractByKey(bound(), other.bound(), p));
  }

  public JavaRDD<K> keys() {
    return new JavaRDD<>(Mapping.keys(bound()));
  }

  public JavaRDD<V> values() {
    return new JavaRDD<>(Mapping.values(bound()));
  }

  public <U> JavaPairRDD<K, U> mapValues(Function<V, U> f) {
    return new JavaPairRDD<>(Keyed.mapValues(bound(), f));
  }

  public <U> JavaPairRDD<K, U> flatMapValues(FlatMapFunction<V, U> f) {
    return new JavaPairRDD<>(Keyed.flatMapValues(bound(), f));
  }

  public JavaPairRDD<K, V> partitionBy(Partitioner partitioner) {
    BoundNode<Tuple2<K, V>> placed = Keyed.partitionBy(bound(), partitioner);
    return placed.node() == bound().node() ? wrapRDD(rdd()) : new JavaPairRDD<>(placed);
  }

  public JavaPairRDD<K, V> reduceByKey(Function2<V, V, V> func) {
    return reduceByKey(defaultPartitioner(), func);
  }

  public JavaPairRDD<K, V> reduceByKey(Function2<V, V, V> func, int numPartitions) {
    return reduceByKey(new HashPartitioner(numPartitions), func);
  }

  /** The function must be associative. It gets each key's values in their order. */
  public JavaPairRDD<K, V> reduceByKey(Partitioner partitioner, Function2<V, V, V> func) {
    return new JavaPairRDD<>(Keyed.reduce(bound(), func, partitioner));
  }

  public Map<K, V> reduceByKeyLocally(Function2<V, V, V> func) {
    return reduceByKey(func).collectAsMap();
  }

  public JavaPairRDD<K, V> foldByKey(V zeroValue, Function2<V, V, V> func) {
    return aggregateByKey(zeroValue, func, func);
  }

  public JavaPairRDD<K, V> foldByKey(V zeroValue, int numPartitions, Function2<V, V, V> func) {
    return aggregateByKey(zeroValue, numPartitions, func, func);
  }

  public JavaPairRDD<K, V> foldByKey(
      V zeroValue, Partitioner partitioner, Function2<V, V, V> func) {
    return aggregateByKey(zeroValue, partitioner, func, func);
  }

  public <U> JavaPairRDD<K, U> aggregateByKey(
      U zeroValue, Function2<U, V, U> seqFunc, Function2<U, U, U> combFunc) {
    return aggregateByKey(zeroValue, defaultPartitioner(), seqFunc, combFunc);
  }

  public <U> JavaPairRDD<K, U> aggregateByKey(
      U zeroValue, int numPartitions, Function2<U, V, U> seqFunc, Function2<U, U, U> combFunc) {
    return aggregateByKey(zeroValue, new HashPartitioner(numPartitions), seqFunc, combFunc);
  }

  /** Each key gets its own copy of the zero, once in each input partition. */
  public <U> JavaPairRDD<K, U> aggregateByKey(
      U zeroValue,
      Partitioner partitioner,
      Function2<U, V, U> seqFunc,
      Function2<U, U, U> combFunc) {
    return new JavaPairRDD<>(Keyed.fold(bound(), zeroValue, seqFunc, combFunc, partitioner));
  }

  public <C> JavaPairRDD<K, C> combineByKey(
      Function<V, C> createCombiner,
      Function2<C, V, C> mergeValue,
      Function2<C, C, C> mergeCombiners) {
    return combineByKey(createCombiner, mergeValue, mergeCombiners, defaultPartitioner());
  }

  public <C> JavaPairRDD<K, C> combineByKey(
      Function<V, C> createCombiner,
      Function2<C, V, C> mergeValue,
      Function2<C, C, C> mergeCombiners,
      int numPartitions) {
    return combineByKey(
        createCombiner, mergeValue, mergeCombiners, new HashPartitioner(numPartitions));
  }

  public <C> JavaPairRDD<K, C> combineByKey(
      Function<V, C> createCombiner,
      Function2<C, V, C> mergeValue,
      Function2<C, C, C> mergeCombiners,
      Partitioner partitioner) {
    return combineByKey(createCombiner, mergeValue, mergeCombiners, partitioner, true, null);
  }

  /** The serializer is ignored. */
  public <C> JavaPairRDD<K, C> combineByKey(
      Function<V, C> createCombiner,
      Function2<C, V, C> mergeValue,
      Function2<C, C, C> mergeCombiners,
      Partitioner partitioner,
      boolean mapSideCombine,
      @Nullable Serializer serializer) {
    return new JavaPairRDD<>(
        Keyed.combine(
            bound(),
            new Aggregator<>(createCombiner, mergeValue, mergeCombiners),
            partitioner,
            mapSideCombine));
  }

  public JavaPairRDD<K, Iterable<V>> groupByKey() {
    return groupByKey(defaultPartitioner());
  }

  public JavaPairRDD<K, Iterable<V>> groupByKey(int numPartitions) {
    return groupByKey(new HashPartitioner(numPartitions));
  }

  /**
   * A group keeps its values in their order. A large one lies on disk, and can be iterated again.
   */
  public JavaPairRDD<K, Iterable<V>> groupByKey(Partitioner partitioner) {
    return new JavaPairRDD<>(Keyed.group(bound(), partitioner));
  }

  public <W> JavaPairRDD<K, Tuple2<V, W>> join(JavaPairRDD<K, W> other) {
    return join(other, defaultPartitioner(other));
  }

  public <W> JavaPairRDD<K, Tuple2<V, W>> join(JavaPairRDD<K, W> other, int numPartitions) {
    return join(other, new HashPartitioner(numPartitions));
  }

  public <W> JavaPairRDD<K, Tuple2<V, W>> join(JavaPairRDD<K, W> other, Partitioner partitioner) {
    return new JavaPairRDD<>(Keyed.join(bound(), other.bound(), JoinKind.INNER, partitioner));
  }

  public <W> JavaPairRDD<K, Tuple2<V, Optional<W>>> leftOuterJoin(JavaPairRDD<K, W> other) {
    return leftOuterJoin(other, defaultPartitioner(other));
  }

  public <W> JavaPairRDD<K, Tuple2<V, Optional<W>>> leftOuterJoin(
      JavaPairRDD<K, W> other, int numPartitions) {
    return leftOuterJoin(other, new HashPartitioner(numPartitions));
  }

  public <W> JavaPairRDD<K, Tuple2<V, Optional<W>>> leftOuterJoin(
      JavaPairRDD<K, W> other, Partitioner partitioner) {
    return new JavaPairRDD<>(Keyed.join(bound(), other.bound(), JoinKind.LEFT_OUTER, partitioner));
  }

  public <W> JavaPairRDD<K, Tuple2<Optional<V>, W>> rightOuterJoin(JavaPairRDD<K, W> other) {
    return rightOuterJoin(other, defaultPartitioner(other));
  }

  public <W> JavaPairRDD<K, Tuple2<Optional<V>, W>> rightOuterJoin(
      JavaPairRDD<K, W> other, int numPartitions) {
    return rightOuterJoin(other, new HashPartitioner(numPartitions));
  }

  public <W> JavaPairRDD<K, Tuple2<Optional<V>, W>> rightOuterJoin(
      JavaPairRDD<K, W> other, Partitioner partitioner) {
    return new JavaPairRDD<>(Keyed.join(bound(), other.bound(), JoinKind.RIGHT_OUTER, partitioner));
  }

  public <W> JavaPairRDD<K, Tuple2<Optional<V>, Optional<W>>> fullOuterJoin(
      JavaPairRDD<K, W> other) {
    return fullOuterJoin(other, defaultPartitioner(other));
  }

  public <W> JavaPairRDD<K, Tuple2<Optional<V>, Optional<W>>> fullOuterJoin(
      JavaPairRDD<K, W> other, int numPartitions) {
    return fullOuterJoin(other, new HashPartitioner(numPartitions));
  }

  public <W> JavaPairRDD<K, Tuple2<Optional<V>, Optional<W>>> fullOuterJoin(
      JavaPairRDD<K, W> other, Partitioner partitioner) {
    return new JavaPairRDD<>(Keyed.join(bound(), other.bound(), JoinKind.FULL_OUTER, partitioner));
  }

  public <W> JavaPairRDD<K, Tuple2<Iterable<V>, Iterable<W>>> cogroup(JavaPairRDD<K, W> other) {
    return cogroup(other, defaultPartitioner(other));
  }

  public <W> JavaPairRDD<K, Tuple2<Iterable<V>, Iterable<W>>> cogroup(
      JavaPairRDD<K, W> other, int numPartitions) {
    return cogroup(other, new HashPartitioner(numPartitions));
  }

  public <W> JavaPairRDD<K, Tuple2<Iterable<V>, Iterable<W>>> cogroup(
      JavaPairRDD<K, W> other, Partitioner partitioner) {
    return new JavaPairRDD<>(Keyed.cogroup(partitioner, bound(), other.bound()));
  }

  public <W1, W2> JavaPairRDD<K, Tuple3<Iterable<V>, Iterable<W1>, Iterable<W2>>> cogroup(
      JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2) {
    return cogroup(other1, other2, defaultPartitioner(other1, other2));
  }

  public <W1, W2> JavaPairRDD<K, Tuple3<Iterable<V>, Iterable<W1>, Iterable<W2>>> cogroup(
      JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2, int numPartitions) {
    return cogroup(other1, other2, new HashPartitioner(numPartitions));
  }

  public <W1, W2> JavaPairRDD<K, Tuple3<Iterable<V>, Iterable<W1>, Iterable<W2>>> cogroup(
      JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2, Partitioner partitioner) {
    return new JavaPairRDD<>(Keyed.cogroup(partitioner, bound(), other1.bound(), other2.bound()));
  }

  public <W1, W2, W3>
      JavaPairRDD<K, Tuple4<Iterable<V>, Iterable<W1>, Iterable<W2>, Iterable<W3>>> cogroup(
          JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2, JavaPairRDD<K, W3> other3) {
    return cogroup(other1, other2, other3, defaultPartitioner(other1, other2, other3));
  }

  public <W1, W2, W3>
      JavaPairRDD<K, Tuple4<Iterable<V>, Iterable<W1>, Iterable<W2>, Iterable<W3>>> cogroup(
          JavaPairRDD<K, W1> other1,
          JavaPairRDD<K, W2> other2,
          JavaPairRDD<K, W3> other3,
          int numPartitions) {
    return cogroup(other1, other2, other3, new HashPartitioner(numPartitions));
  }

  public <W1, W2, W3>
      JavaPairRDD<K, Tuple4<Iterable<V>, Iterable<W1>, Iterable<W2>, Iterable<W3>>> cogroup(
          JavaPairRDD<K, W1> other1,
          JavaPairRDD<K, W2> other2,
          JavaPairRDD<K, W3> other3,
          Partitioner partitioner) {
    return new JavaPairRDD<>(
        Keyed.cogroup(partitioner, bound(), other1.bound(), other2.bound(), other3.bound()));
  }

  public <W> JavaPairRDD<K, Tuple2<Iterable<V>, Iterable<W>>> groupWith(JavaPairRDD<K, W> other) {
    return cogroup(other);
  }

  public <W1, W2> JavaPairRDD<K, Tuple3<Iterable<V>, Iterable<W1>, Iterable<W2>>> groupWith(
      JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2) {
    return cogroup(other1, other2);
  }

  public <W1, W2, W3>
      JavaPairRDD<K, Tuple4<Iterable<V>, Iterable<W1>, Iterable<W2>, Iterable<W3>>> groupWith(
          JavaPairRDD<K, W1> other1, JavaPairRDD<K, W2> other2, JavaPairRDD<K, W3> other3) {
    return cogroup(other1, other2, other3);
  }

  public JavaPairRDD<K, V> sortByKey() {
    return sortByKey(true);
  }

  public JavaPairRDD<K, V> sortByKey(boolean ascending) {
    return sortByKey(ascending, getNumPartitions());
  }

  /** The sort is stable. Runs a job to sample the keys. */
  public JavaPairRDD<K, V> sortByKey(boolean ascending, int numPartitions) {
    return sorted(new Ordering<>(null, ascending), numPartitions);
  }

  public JavaPairRDD<K, V> sortByKey(Comparator<K> comp) {
    return sortByKey(comp, true);
  }

  public JavaPairRDD<K, V> sortByKey(Comparator<K> comp, boolean ascending) {
    return sortByKey(comp, ascending, getNumPartitions());
  }

  public JavaPairRDD<K, V> sortByKey(Comparator<K> comp, boolean ascending, int numPartitions) {
    return sorted(new Ordering<>(comp, ascending), numPartitions);
  }

  private JavaPairRDD<K, V> sorted(Ordering<K> order, int partitions) {
    return new JavaPairRDD<>(Keyed.sort(bound(), order, partitions, RangePartitioner::new));
  }

  public JavaPairRDD<K, V> repartitionAndSortWithinPartitions(Partitioner partitioner) {
    return new JavaPairRDD<>(Keyed.sortWithin(bound(), partitioner, new Ordering<>(null, true)));
  }

  public JavaPairRDD<K, V> repartitionAndSortWithinPartitions(
      Partitioner partitioner, Comparator<K> comp) {
    return new JavaPairRDD<>(Keyed.sortWithin(bound(), partitioner, new Ordering<>(comp, true)));
  }

  /** Both bounds are included. */
  public JavaPairRDD<K, V> filterByRange(K lower, K upper) {
    return new JavaPairRDD<>(
        Keyed.filterByRange(bound(), new Ordering<>(null, true), lower, upper));
  }

  public JavaPairRDD<K, V> filterByRange(Comparator<K> comp, K lower, K upper) {
    return new JavaPairRDD<>(
        Keyed.filterByRange(bound(), new Ordering<>(comp, true), lower, upper));
  }

  public JavaPairRDD<K, Long> countApproxDistinctByKey(double relativeSD) {
    return countApproxDistinctByKey(relativeSD, defaultPartitioner());
  }

  public JavaPairRDD<K, Long> countApproxDistinctByKey(double relativeSD, int numPartitions) {
    return countApproxDistinctByKey(relativeSD, new HashPartitioner(numPartitions));
  }

  public JavaPairRDD<K, Long> countApproxDistinctByKey(double relativeSD, Partitioner partitioner) {
    return new JavaPairRDD<>(DistinctCounts.byKey(bound(), relativeSD, partitioner));
  }

  public Map<K, Long> countByKey() {
    return Keyed.countByKey(bound());
  }

  public PartialResult<Map<K, BoundedDouble>> countByKeyApprox(long timeout) {
    return keys().countByValueApprox(timeout);
  }

  public PartialResult<Map<K, BoundedDouble>> countByKeyApprox(long timeout, double confidence) {
    return keys().countByValueApprox(timeout, confidence);
  }

  /** Of a key's several values, the last one stays. */
  public Map<K, V> collectAsMap() {
    return Actions.collectAsMap(bound());
  }

  /** Computes only the key's partition if there is a partitioner. */
  public List<V> lookup(K key) {
    return Actions.lookup(bound(), key);
  }

  private HadoopSetup hadoop() {
    return bound().driver().hadoop();
  }

  public <F extends OutputFormat<?, ?>> void saveAsHadoopFile(
      String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass) {
    Saves.save(
        bound(),
        Sinks.oldApiFile(
            hadoop(),
            hadoop().configuration(),
            path,
            keyClass,
            valueClass,
            outputFormatClass,
            null));
  }

  public <F extends OutputFormat<?, ?>> void saveAsHadoopFile(
      String path,
      Class<?> keyClass,
      Class<?> valueClass,
      Class<F> outputFormatClass,
      JobConf conf) {
    // As an Object first, or verifying this class would load Hadoop's to compare the two types.
    Configuration plain = cast(conf);
    Saves.save(
        bound(),
        Sinks.oldApiFile(hadoop(), plain, path, keyClass, valueClass, outputFormatClass, null));
  }

  public <F extends OutputFormat<?, ?>> void saveAsHadoopFile(
      String path,
      Class<?> keyClass,
      Class<?> valueClass,
      Class<F> outputFormatClass,
      Class<? extends CompressionCodec> codec) {
    Saves.save(
        bound(),
        Sinks.oldApiFile(
            hadoop(),
            hadoop().configuration(),
            path,
            keyClass,
            valueClass,
            outputFormatClass,
            codec));
  }

  public void saveAsHadoopDataset(JobConf conf) {
    Saves.save(bound(), Sinks.oldApiDataset(hadoop(), conf));
  }

  public <F extends org.apache.hadoop.mapreduce.OutputFormat<?, ?>> void saveAsNewAPIHadoopFile(
      String path, Class<?> keyClass, Class<?> valueClass, Class<F> outputFormatClass) {
    saveAsNewAPIHadoopFile(path, keyClass, valueClass, outputFormatClass, hadoop().configuration());
  }

  public <F extends org.apache.hadoop.mapreduce.OutputFormat<?, ?>> void saveAsNewAPIHadoopFile(
      String path,
      Class<?> keyClass,
      Class<?> valueClass,
      Class<F> outputFormatClass,
      Configuration conf) {
    Saves.save(
        bound(), Sinks.newApiFile(hadoop(), conf, path, keyClass, valueClass, outputFormatClass));
  }

  public void saveAsNewAPIHadoopDataset(Configuration conf) {
    Saves.save(bound(), Sinks.newApiDataset(hadoop(), conf));
  }
}
