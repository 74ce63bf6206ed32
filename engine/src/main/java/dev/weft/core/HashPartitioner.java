package dev.weft.core;

import org.jspecify.annotations.Nullable;

/** Spreads keys by their hash code. Arrays hash by content and enums by name. */
public class HashPartitioner extends Partitioner {
  private static final long serialVersionUID = 1L;

  private final int partitions;

  public HashPartitioner(int partitions) {
    if (partitions < 0) {
      throw new IllegalArgumentException(
          "requirement failed: Number of partitions (" + partitions + ") cannot be negative.");
    }
    this.partitions = partitions;
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(@Nullable Object key) {
    // Math.floorMod, without its branch on a sign that the CPU cannot foresee.
    int rest = Keys.hash(key) % partitions;
    return rest + (partitions & (rest >> 31));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HashPartitioner that && that.numPartitions() == numPartitions();
  }

  @Override
  public int hashCode() {
    return numPartitions();
  }
}
