package dev.weft.rdd;

import dev.weft.operator.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Makes each partition of some of its parent's, end to end, without a shuffle. */
@SuppressWarnings("serial") // The list is the JDK's.
public final class RegroupedNode<T> extends RddNode<T> {
  private static final long serialVersionUID = 1L;

  /** Each partition's share of the parent's. Shared with the edge, and filled in by prepare. */
  private final List<int[]> groups;

  private final transient IntFunction<List<int[]>> grouping;
  private final transient String kind;

  private RegroupedNode(
      Origin origin,
      String kind,
      RddNode<T> parent,
      IntFunction<List<int[]>> grouping,
      List<int[]> groups) {
    super(origin, List.of(new NarrowEdge(parent, groups::get)), null);
    this.kind = kind;
    this.grouping = grouping;
    this.groups = groups;
  }

  /** Joins neighbours, so as to have at most so many partitions. */
  public static <T> RddNode<T> coalescing(Origin origin, RddNode<T> parent, int most) {
    IntFunction<List<int[]>> evenRanges =
        total -> {
          long count = Math.min(most, total);
          return LongStream.range(0, count)
              .mapToObj(
                  i ->
                      IntStream.range((int) (i * total / count), (int) ((i + 1) * total / count))
                          .toArray())
              .toList();
        };
    return of(origin, "CoalescedRDD", parent, evenRanges);
  }

  /** Keeps only the partitions from {@code first} to {@code last}. */
  public static <T> RddNode<T> pruning(Origin origin, RddNode<T> parent, int first, int last) {
    IntFunction<List<int[]>> singles =
        total -> IntStream.rangeClosed(first, last).mapToObj(i -> new int[] {i}).toList();
    return of(origin, "PartitionPruningRDD", parent, singles);
  }

  /** The grouping gets the parent's number of partitions. */
  public static <T> RddNode<T> of(
      Origin origin, String kind, RddNode<T> parent, IntFunction<List<int[]>> grouping) {
    return new RegroupedNode<>(origin, kind, parent, grouping, new ArrayList<>());
  }

  @Override
  protected int prepare() {
    groups.addAll(grouping.apply(parent(0).partitionCount()));
    return groups.size();
  }

  @Override
  public Iterator<T> compute(int partition, TaskScope scope) {
    RddNode<T> parent = parent(0);
    return Iterators.flatMap(
        Arrays.stream(groups.get(partition)).iterator(), part -> scope.read(parent, part));
  }

  @Override
  public String kind() {
    return kind;
  }
}
