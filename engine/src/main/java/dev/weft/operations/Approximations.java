package dev.weft.operations;

import dev.weft.core.ResultMap;
import dev.weft.core.StatCounter;
import dev.weft.driver.RunningJob;
import dev.weft.function.Function;
import dev.weft.operator.Iterators;
import dev.weft.scheduler.JobPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Estimates from the partitions that finish in time, taken as a random sample of them all. */
public final class Approximations {
  public static final double DEFAULT_CONFIDENCE = 0.95;

  /** An interval that holds the true value with some confidence. */
  public record Estimate(double mean, double confidence, double low, double high) {}

  /**
   * What was known when the time ran out.
   *
   * @param exact waits for the job to end
   */
  public record Result<R>(R initial, boolean isFinal, Supplier<R> exact) {}

  private Approximations() {}

  /** The estimator gets the summaries that have arrived, and their share of all partitions. */
  private static <T, S, R> Result<R> within(
      long millis,
      BoundNode<T> rdd,
      Function<Iterator<T>, S> summary,
      BiFunction<List<S>, Double, R> estimator) {
    RunningJob<S> job =
        rdd.driver()
            .jobs()
            .submit(
                rdd.node(),
                Actions.allPartitions(rdd),
                JobPlan.Effects.NONE,
                (records, partition, scope) -> Iterators.of(summary.call(records)));
    Supplier<R> estimate =
        () -> {
          List<S> arrived = new ArrayList<>();
          for (int task = 0; task < job.tasks(); task++) {
            Iterator<S> result = job.peek(task);
            if (result != null) {
              arrived.add(result.next());
            }
          }
          return estimator.apply(
              arrived, job.tasks() == 0 ? 1 : (double) arrived.size() / job.tasks());
        };
    Supplier<R> exact =
        () -> {
          job.join();
          return estimate.get();
        };
    boolean ended = job.await(millis, TimeUnit.MILLISECONDS);
    return new Result<>(ended ? exact.get() : estimate.get(), ended, exact);
  }

  private static double checked(double confidence) {
    if (!(confidence >= 0 && confidence <= 1)) {
      throw new IllegalArgumentException(
          "requirement failed: confidence (" + confidence + ") must be in [0,1]");
    }
    return confidence;
  }

  private static Estimate around(double mean, double variance, double share, double confidence) {
    if (share == 1) {
      return new Estimate(mean, 1, mean, mean);
    }
    if (Double.isNaN(mean + variance)) {
      return new Estimate(
          Double.isNaN(mean) ? 0 : mean, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    double margin =
        new NormalDistribution().inverseCumulativeProbability((1 + confidence) / 2)
            * Math.sqrt(variance);
    return new Estimate(mean, confidence, mean - margin, mean + margin);
  }

  private static Estimate scaledCount(long seen, double share, double confidence) {
    if (seen == 0 && share < 1) {
      return new Estimate(0, 0, 0, Double.POSITIVE_INFINITY);
    }
    Estimate bounds = around(seen / share, seen * (1 - share) / (share * share), share, confidence);
    return new Estimate(
        bounds.mean(), bounds.confidence(), Math.max((double) seen, bounds.low()), bounds.high());
  }

  public static Result<Estimate> count(BoundNode<?> rdd, long millis, double confidence) {
    checked(confidence);
    return within(
        millis,
        rdd,
        Iterators::count,
        (counts, share) -> scaledCount(counts.stream().mapToLong(n -> n).sum(), share, confidence));
  }

  static <T> Map<T, Long> tally(Iterator<T> records) {
    Map<T, Long> counts = new HashMap<>();
    records.forEachRemaining(record -> counts.merge(record, 1L, Long::sum));
    return counts;
  }

  public static <T> Result<Map<T, Estimate>> countByValue(
      BoundNode<T> rdd, long millis, double confidence) {
    checked(confidence);
    return within(
        millis,
        rdd,
        Approximations::tally,
        (List<Map<T, Long>> tallies, Double share) -> {
          Map<T, Long> seen = new ResultMap<>();
          tallies.forEach(
              tally -> tally.forEach((value, count) -> seen.merge(value, count, Long::sum)));
          Map<T, Estimate> estimates = new LinkedHashMap<>();
          seen.forEach(
              (value, count) -> estimates.put(value, scaledCount(count, share, confidence)));
          return estimates;
        });
  }

  public static Result<Estimate> mean(BoundNode<Double> rdd, long millis, double confidence) {
    checked(confidence);
    return within(
        millis,
        rdd,
        Statistics::of,
        (parts, share) -> {
          StatCounter seen = Statistics.merged(parts.iterator());
          return around(seen.mean(), seen.sampleVariance() / seen.count(), share, confidence);
        });
  }

  public static Result<Estimate> sum(BoundNode<Double> rdd, long millis, double confidence) {
    checked(confidence);
    return within(
        millis,
        rdd,
        Statistics::of,
        (parts, share) -> {
          StatCounter seen = Statistics.merged(parts.iterator());
          // The unseen part is a compound Poisson sum, whose variance follows the second moment.
          double secondMoment = seen.sampleVariance() + seen.mean() * seen.mean();
          return around(
              seen.sum() / share,
              seen.count() * secondMoment * (1 - share) / (share * share),
              share,
              confidence);
        });
  }
}
