package dev.weft.operations;

import static dev.weft.core.Unchecked.cast;
import static java.util.Objects.requireNonNull;

import dev.weft.core.Keys;
import dev.weft.core.Tuple2;
import dev.weft.core.Unchecked;
import dev.weft.function.Function;
import dev.weft.operator.Iterators;
import dev.weft.operator.Lookahead;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Random samples and splits. */
public final class Sampling {
  private static final double ROUNDING = 1e-6;

  /** The chance that takeSample's first draw is too small, and a second job is needed. */
  private static final double SHORTFALL_CHANCE = 1e-4;

  private Sampling() {}

  public static long anySeed() {
    return ThreadLocalRandom.current().nextLong();
  }

  private static <T> Iterator<T> repeat(Iterator<T> records, Function<T, Integer> copies) {
    return new Lookahead<>() {
      private @Nullable T record;
      private int left;

      @Override
      protected boolean advance() throws Exception {
        while (left == 0 && records.hasNext()) {
          record = records.next();
          left = copies.call(cast(record));
        }
        return left-- > 0 && emit(cast(record));
      }
    };
  }

  public static <T> BoundNode<T> sample(
      BoundNode<T> rdd, boolean withReplacement, double fraction, long seed) {
    if (!(fraction >= 0)) {
      throw new IllegalArgumentException(
          "requirement failed: Fraction must be nonnegative, but got " + fraction);
    }
    if (!withReplacement && fraction > 1 + ROUNDING) {
      throw new IllegalArgumentException(
          "requirement failed: Sampling fraction (" + fraction + ") must be on interval [0, 1]");
    }
    return rdd.transform(
        true,
        (records, partition, scope) -> {
          Random seeds = new Random(seed);
          long own = 0;
          for (int i = 0; i <= partition; i++) {
            own = seeds.nextLong();
          }
          IntSupplier draws =
              withReplacement ? Draws.poisson(fraction, own) : Draws.bernoulli(fraction, own);
          return repeat(records, record -> draws.getAsInt());
        });
  }

  public static <T> List<BoundNode<T>> split(BoundNode<T> rdd, double[] weights, long seed) {
    double total = Arrays.stream(weights).sum();
    if (!(total > 0) || Arrays.stream(weights).anyMatch(weight -> weight < 0)) {
      throw new IllegalArgumentException(
          "requirement failed: Weights must be nonnegative, with a positive sum, but got "
              + Arrays.toString(weights));
    }
    List<BoundNode<T>> parts = new ArrayList<>();
    double reached = 0;
    for (double weight : weights) {
      double from = reached;
      double to = from + weight / total;
      reached = to;
      parts.add(
          rdd.transform(
              true,
              (records, partition, scope) -> {
                Random random = new XorShift(seed + partition);
                return Iterators.filter(
                    records,
                    record -> {
                      double draw = random.nextDouble();
                      return draw >= from && draw < to;
                    });
              }));
    }
    return parts;
  }

  public static <T> List<T> take(BoundNode<T> rdd, boolean withReplacement, int wanted, long seed) {
    if (wanted < 0) {
      throw new IllegalArgumentException(
          "requirement failed: Negative number of elements requested");
    }
    long total = wanted == 0 ? 0 : Actions.count(rdd);
    Random random = new Random(seed);
    List<T> drawn = new ArrayList<>();
    if (total > 0 && !withReplacement && wanted >= total) {
      drawn = Actions.collect(rdd);
    } else {
      while (total > 0 && drawn.size() < wanted) {
        drawn =
            Actions.collect(
                sample(
                    rdd,
                    withReplacement,
                    fractionForSize(wanted, total, withReplacement),
                    random.nextInt()));
      }
    }
    Collections.shuffle(drawn, random);
    return new ArrayList<>(drawn.subList(0, Math.min(wanted, drawn.size())));
  }

  /**
   * A fraction that all but surely gives as many records as wanted, by tail bounds of the Poisson
   * and binomial distributions.
   */
  public static double fractionForSize(int wanted, long total, boolean withReplacement) {
    if (withReplacement) {
      int deviations = wanted < 6 ? 12 : wanted < 16 ? 9 : 6;
      return (wanted + deviations * Math.sqrt(wanted)) / total;
    }
    double exact = (double) wanted / total;
    double slack = -Math.log(SHORTFALL_CHANCE) / total;
    return Math.min(1, exact + slack + Math.sqrt(slack * slack + 2 * slack * exact));
  }

  private static <K> double fractionOf(K key, Map<K, Double> fractions) {
    Double fraction = fractions.get(key);
    if (fraction == null) {
      throw new NoSuchElementException(
          "key not found: " + key + ". Give every key a fraction; 0.0 leaves it out.");
    }
    return fraction;
  }

  /** Each key's fraction, from a copy of the map. */
  public static <K> Function<K, Double> fractionsIn(Map<K, Double> fractions) {
    if (fractions.values().stream().anyMatch(fraction -> fraction < 0)) {
      throw new IllegalArgumentException("requirement failed: Negative sampling rates.");
    }
    Map<K, Double> copy = new HashMap<>(fractions);
    return key -> fractionOf(key, copy);
  }

  public static <K, V> BoundNode<Tuple2<K, V>> byKey(
      BoundNode<Tuple2<K, V>> pairs,
      boolean withReplacement,
      Function<K, Double> fractions,
      long seed) {
    return pairs.transform(
        true,
        (records, partition, scope) -> {
          Random uniform = new XorShift(seed + partition);
          Map<Double, IntSupplier> poissons = new HashMap<>();
          return repeat(
              records,
              pair -> {
                double fraction = fractions.call(pair._1);
                return withReplacement
                    ? poissons
                        .computeIfAbsent(
                            fraction, mean -> Draws.densePoisson(mean, seed + partition))
                        .getAsInt()
                    : uniform.nextDouble() < fraction ? 1 : 0;
              });
        });
  }

  /**
   * Counts each key in each partition, shares out its quota, and has the tasks fill their shares.
   */
  public static <K, V> BoundNode<Tuple2<K, V>> byKeyExact(
      BoundNode<Tuple2<K, V>> pairs,
      boolean withReplacement,
      Function<K, Double> fractions,
      long seed) {
    List<Map<K, Long>> counts =
        Iterators.toList(Actions.summarize(pairs.map(Tuple2::_1), Approximations::tally));
    Map<K, Long> totals = new HashMap<>();
    counts.forEach(
        partition -> partition.forEach((key, count) -> totals.merge(key, count, Long::sum)));
    List<Map<K, Quota>> shares = new ArrayList<>();
    counts.forEach(partition -> shares.add(new HashMap<>()));
    totals.forEach(
        (key, total) -> {
          Random random = new XorShift(seed ^ Keys.hash(key));
          Quota whole =
              new Quota(
                  total,
                  (long)
                      Math.ceil(
                          total
                              * Math.min(
                                  call(fractions, key), withReplacement ? Double.MAX_VALUE : 1)));
          for (int i = 0; i < counts.size(); i++) {
            long records = counts.get(i).getOrDefault(key, 0L);
            long picks = 0;
            for (long n = 0; n < records; n++) {
              picks += whole.draw(withReplacement, random);
            }
            shares.get(i).put(key, new Quota(records, picks));
          }
        });
    return pairs.transform(
        true,
        (records, partition, scope) -> {
          Random random = new XorShift(seed + partition);
          Map<K, Quota> own = new HashMap<>();
          shares
              .get(partition)
              .forEach((key, quota) -> own.put(key, new Quota(quota.records, quota.picks)));
          return repeat(
              records, pair -> requireNonNull(own.get(pair._1)).draw(withReplacement, random));
        });
  }

  private static <K> double call(Function<K, Double> fractions, K key) {
    try {
      return fractions.call(key);
    } catch (Exception e) {
      throw Unchecked.rethrow(e);
    }
  }

  /** So many picks, still to be spread over so many records. */
  private static final class Quota implements Serializable {
    private static final long serialVersionUID = 1L;

    private long records;
    private long picks;

    Quota(long records, long picks) {
      this.records = records;
      this.picks = picks;
    }

    /** How many of the picks fall on the next record. */
    int draw(boolean withReplacement, Random random) {
      int count = 0;
      if (!withReplacement) {
        count = random.nextDouble() * records < picks ? 1 : 0;
      } else if (records == 1) {
        count = (int) picks;
      } else {
        // A binomial, as the number of geometric gaps that fit into the picks.
        double logOfMiss = Math.log1p(-1.0 / records);
        for (double at = 0;
            (at += 1 + Math.floor(Math.log(1 - random.nextDouble()) / logOfMiss)) <= picks; ) {
          count++;
        }
      }
      records--;
      picks -= count;
      return count;
    }
  }
}
