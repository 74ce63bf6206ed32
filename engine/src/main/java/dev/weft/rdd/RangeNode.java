package dev.weft.rdd;

import java.math.BigInteger;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/** Slices of an arithmetic progression, which is never held as a whole. */
public final class RangeNode extends RddNode<Object> {
  private static final long serialVersionUID = 1L;

  private final long start;
  private final long step;
  private final BigInteger count;
  private final int slices;
  private final boolean longs;

  /** The numbers are Longs, or else Integers. */
  public RangeNode(
      Origin origin, long start, long step, BigInteger count, int slices, boolean longs) {
    super(origin, List.of(), null);
    this.start = start;
    this.step = step;
    this.count = count;
    this.slices = slices;
    this.longs = longs;
  }

  @Override
  protected int prepare() {
    return slices;
  }

  /** It may wrap around, and still gives numbers that lie within the range. */
  private long positionOf(int slice) {
    return count.multiply(BigInteger.valueOf(slice)).divide(BigInteger.valueOf(slices)).longValue();
  }

  @Override
  public Iterator<Object> compute(int partition, TaskScope scope) {
    long end = positionOf(partition + 1);
    return new Iterator<>() {
      private long position = positionOf(partition);

      @Override
      public boolean hasNext() {
        return position != end;
      }

      @Override
      public Object next() {
        if (position == end) {
          throw new NoSuchElementException("next on empty iterator");
        }
        if ((position & 15) == 0) {
          scope.checkKilled();
        }
        long number = start + step * position++;
        return longs ? (Object) number : (Object) (int) number;
      }
    };
  }

  @Override
  public String kind() {
    return "ParallelCollectionRDD";
  }
}
