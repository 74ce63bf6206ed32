package dev.weft.api;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Partitioner;
import dev.weft.core.StatCounter;
import dev.weft.core.StorageLevel;
import dev.weft.core.Tuple2;
import dev.weft.function.Function;
import dev.weft.operations.Approximations;
import dev.weft.operations.BoundNode;
import dev.weft.operations.Statistics;
import dev.weft.operator.Ordering;
import java.util.Arrays;

/** An RDD of numbers, with statistics. */
public class JavaDoubleRDD extends AbstractJavaRDDLike<Double, JavaDoubleRDD> {
  private static final long serialVersionUID = 1L;

  public JavaDoubleRDD(RDD<?> numbers) {
    super(cast(numbers));
    numbers.bound().holding(double.class);
  }

  JavaDoubleRDD(BoundNode<Double> numbers) {
    this(new RDD<>(numbers));
  }

  public static JavaDoubleRDD fromRDD(RDD<?> numbers) {
    return new JavaDoubleRDD(numbers);
  }

  public static RDD<Object> toRDD(JavaDoubleRDD rdd) {
    return rdd.srdd();
  }

  public RDD<Object> srdd() {
    return cast(rdd());
  }

  @Override
  public JavaDoubleRDD wrapRDD(RDD<Double> rdd) {
    return new JavaDoubleRDD(rdd);
  }

  private JavaRDD<Double> plain() {
    return rdd().toJavaRDD();
  }

  private static JavaDoubleRDD of(JavaRDD<Double> numbers) {
    return new JavaDoubleRDD(numbers.rdd());
  }

  @Override
  public Double first() {
    return rdd().first();
  }

  public JavaDoubleRDD setName(String name) {
    return of(plain().setName(name));
  }

  public JavaDoubleRDD cache() {
    return of(plain().cache());
  }

  public JavaDoubleRDD persist(StorageLevel newLevel) {
    return of(plain().persist(newLevel));
  }

  public JavaDoubleRDD unpersist() {
    return unpersist(false);
  }

  public JavaDoubleRDD unpersist(boolean blocking) {
    return of(plain().unpersist(blocking));
  }

  public JavaDoubleRDD filter(Function<Double, Boolean> f) {
    return of(plain().filter(f));
  }

  public JavaDoubleRDD distinct() {
    return of(plain().distinct());
  }

  public JavaDoubleRDD distinct(int numPartitions) {
    return of(plain().distinct(numPartitions));
  }

  public JavaDoubleRDD coalesce(int numPartitions) {
    return coalesce(numPartitions, false);
  }

  public JavaDoubleRDD coalesce(int numPartitions, boolean shuffle) {
    return of(plain().coalesce(numPartitions, shuffle));
  }

  public JavaDoubleRDD repartition(int numPartitions) {
    return coalesce(numPartitions, true);
  }

  public JavaDoubleRDD subtract(JavaDoubleRDD other) {
    return of(plain().subtract(other.plain()));
  }

  public JavaDoubleRDD subtract(JavaDoubleRDD other, int numPartitions) {
    return of(plain().subtract(other.plain(), numPartitions));
  }

  public JavaDoubleRDD subtract(JavaDoubleRDD other, Partitioner p) {
    return of(plain().subtract(other.plain(), p));
  }

  public JavaDoubleRDD sample(boolean withReplacement, Double fraction) {
    return of(plain().sample(withReplacement, fraction));
  }

  public JavaDoubleRDD sample(boolean withReplacement, Double fraction, long seed) {
    return of(plain().sample(withReplacement, fraction, seed));
  }

  public JavaDoubleRDD union(JavaDoubleRDD other) {
    return of(plain().union(other.plain()));
  }

  public JavaDoubleRDD intersection(JavaDoubleRDD other) {
    return of(plain().intersection(other.plain()));
  }

  public Double sum() {
    return fold(0.0, Double::sum);
  }

  public Double min() {
    return min(new Ordering<>(null, true));
  }

  public Double max() {
    return max(new Ordering<>(null, true));
  }

  public StatCounter stats() {
    return Statistics.of(bound());
  }

  public Double mean() {
    return stats().mean();
  }

  public Double variance() {
    return stats().variance();
  }

  public Double stdev() {
    return stats().stdev();
  }

  public Double sampleStdev() {
    return stats().sampleStdev();
  }

  public Double sampleVariance() {
    return stats().sampleVariance();
  }

  public Double popStdev() {
    return stats().popStdev();
  }

  public Double popVariance() {
    return stats().popVariance();
  }

  public PartialResult<BoundedDouble> meanApprox(long timeout) {
    return meanApprox(timeout, Approximations.DEFAULT_CONFIDENCE);
  }

  public PartialResult<BoundedDouble> meanApprox(long timeout, Double confidence) {
    return PartialResult.of(Approximations.mean(bound(), timeout, confidence));
  }

  public PartialResult<BoundedDouble> sumApprox(long timeout) {
    return sumApprox(timeout, Approximations.DEFAULT_CONFIDENCE);
  }

  public PartialResult<BoundedDouble> sumApprox(long timeout, Double confidence) {
    return PartialResult.of(Approximations.sum(bound(), timeout, confidence));
  }

  /** The bounds of equal buckets from the least number to the greatest, and their counts. */
  public Tuple2<double[], long[]> histogram(int bucketCount) {
    return Statistics.histogram(bound(), bucketCount);
  }

  /** Each bucket holds its lower bound, and the last its upper bound too. */
  public long[] histogram(double[] buckets) {
    return Statistics.histogram(bound(), buckets, false);
  }

  public long[] histogram(Double[] buckets, boolean evenBuckets) {
    return Statistics.histogram(
        bound(), Arrays.stream(buckets).mapToDouble(bound -> bound).toArray(), evenBuckets);
  }
}
