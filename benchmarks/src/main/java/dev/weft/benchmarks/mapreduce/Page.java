package dev.weft.benchmarks.mapreduce;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.io.WritableUtils;

/**
 * A page's links and rank, or a part of them on its way through the shuffle. A page that got no
 * share in the last round has no rank, as it would drop out of a join.
 */
final class Page implements Writable {
  private long[] targets = new long[16];
  private int links;
  private boolean ranked;
  private double rank;

  int links() {
    return links;
  }

  long target(int link) {
    return targets[link];
  }

  boolean isRanked() {
    return ranked;
  }

  double rank() {
    return rank;
  }

  void setRank(double value) {
    ranked = true;
    rank = value;
  }

  void dropRank() {
    ranked = false;
    rank = 0;
  }

  void dropLinks() {
    links = 0;
  }

  void link(long target) {
    if (links == targets.length) {
      targets = Arrays.copyOf(targets, 2 * links);
    }
    targets[links++] = target;
  }

  /** Becomes all the parts' links, and the sum of their ranks. */
  void gather(Iterable<Page> parts) {
    dropLinks();
    dropRank();
    for (Page part : parts) {
      for (int i = 0; i < part.links; i++) {
        link(part.targets[i]);
      }
      if (part.ranked) {
        setRank(rank + part.rank);
      }
    }
  }

  // One number holds twice the count of links, plus 1 if a rank comes before them.
  @Override
  public void write(DataOutput out) throws IOException {
    WritableUtils.writeVInt(out, 2 * links + (ranked ? 1 : 0));
    if (ranked) {
      out.writeDouble(rank);
    }
    for (int i = 0; i < links; i++) {
      out.writeLong(targets[i]);
    }
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    int head = WritableUtils.readVInt(in);
    ranked = head % 2 == 1;
    rank = ranked ? in.readDouble() : 0;
    dropLinks();
    for (int left = head / 2; left > 0; left--) {
      link(in.readLong());
    }
  }
}
