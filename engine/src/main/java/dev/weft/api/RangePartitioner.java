package dev.weft.api;

import static dev.weft.core.Unchecked.cast;

import dev.weft.codec.Codec;
import dev.weft.codec.JavaStreams;
import dev.weft.core.Internal;
import dev.weft.core.Partitioner;
import dev.weft.operations.KeyRanges;
import dev.weft.operator.Ordering;
import java.io.IOException;
import java.io.ObjectInputStream;
import org.jspecify.annotations.Nullable;

/** Divides sorted keys into ranges of about equal size, found by sampling. */
@SuppressWarnings("UnusedTypeParameter") // Programs name the class with both of Spark's.
public final class RangePartitioner<K, V> extends Partitioner implements KeyRanges.Holder {
  private static final long serialVersionUID = 1L;

  // The ranges as checkpoints store them. The bounds are encoded, since keys may not be
  // Serializable.
  private final Ordering<K> rising;
  private final boolean ascending;
  private byte[] encodedBounds;

  private transient KeyRanges<K> ranges;

  /** For the constructors that take Scala's types. */
  @Internal
  public RangePartitioner(RangePartitioner<K, V> other) {
    ranges = other.ranges;
    rising = other.rising;
    ascending = other.ascending;
    encodedBounds = other.encodedBounds;
  }

  @Internal
  public RangePartitioner(KeyRanges<K> ranges, Codec codec) {
    this.ranges = ranges;
    rising = ranges.rising();
    ascending = ranges.ascending();
    encodedBounds = codec.toStoredBytes(ranges.bounds());
  }

  @Internal
  @Override
  public KeyRanges<K> keyRanges() {
    return ranges;
  }

  @Override
  public int numPartitions() {
    return ranges.count();
  }

  @Override
  public int getPartition(@Nullable Object key) {
    return ranges.partitionOf(cast(key));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RangePartitioner<?, ?> that && that.ranges.equals(ranges);
  }

  @Override
  public int hashCode() {
    return ranges.hashCode();
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    Codec codec = JavaStreams.codecOf(in);
    ranges = new KeyRanges<>(rising, ascending, codec.fromBytes(encodedBounds));
    if (codec.readsVersion1()) {
      encodedBounds = codec.latest().toStoredBytes(ranges.bounds());
    }
  }
}
