package dev.weft.core;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Decides the partition of each key. Equal partitioners let a shuffle be skipped. */
public abstract class Partitioner implements Serializable {
  private static final long serialVersionUID = 1L;

  public Partitioner() {}

  public abstract int numPartitions();

  /** Must be from 0 to {@code numPartitions() - 1}, and the same in every process. */
  public abstract int getPartition(@Nullable Object key);
}
