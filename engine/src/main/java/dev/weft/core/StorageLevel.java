package dev.weft.core;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Where and how the partitions of a persisted RDD are kept. */
public final class StorageLevel implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int DESERIALIZED = 1;
  private static final int OFF_HEAP = 2;
  private static final int MEMORY = 4;
  private static final int DISK = 8;
  private static final int FLAG_BITS = 4;

  private final int flags;
  private final int replication;

  private StorageLevel(int flags, int replication) {
    if (replication < 1 || replication >= 40) {
      throw new IllegalArgumentException("Replication must be from 1 to 39, not " + replication);
    }
    this.flags = flags;
    this.replication = replication;
  }

  public static StorageLevel apply(
      boolean useDisk,
      boolean useMemory,
      boolean useOffHeap,
      boolean deserialized,
      int replication) {
    return apply(
        (useDisk ? DISK : 0)
            | (useMemory ? MEMORY : 0)
            | (useOffHeap ? OFF_HEAP : 0)
            | (deserialized ? DESERIALIZED : 0),
        replication);
  }

  public static StorageLevel apply(
      boolean useDisk, boolean useMemory, boolean deserialized, int replication) {
    return apply(useDisk, useMemory, false, deserialized, replication);
  }

  public static StorageLevel apply(int flags, int replication) {
    return new StorageLevel(flags, replication);
  }

  public static StorageLevel NONE() {
    return apply(0, 1);
  }

  public static StorageLevel DISK_ONLY() {
    return apply(DISK, 1);
  }

  public static StorageLevel DISK_ONLY_2() {
    return apply(DISK, 2);
  }

  public static StorageLevel DISK_ONLY_3() {
    return apply(DISK, 3);
  }

  public static StorageLevel MEMORY_ONLY() {
    return apply(MEMORY | DESERIALIZED, 1);
  }

  public static StorageLevel MEMORY_ONLY_2() {
    return apply(MEMORY | DESERIALIZED, 2);
  }

  public static StorageLevel MEMORY_ONLY_SER() {
    return apply(MEMORY, 1);
  }

  public static StorageLevel MEMORY_ONLY_SER_2() {
    return apply(MEMORY, 2);
  }

  public static StorageLevel MEMORY_AND_DISK() {
    return apply(DISK | MEMORY | DESERIALIZED, 1);
  }

  public static StorageLevel MEMORY_AND_DISK_2() {
    return apply(DISK | MEMORY | DESERIALIZED, 2);
  }

  public static StorageLevel MEMORY_AND_DISK_SER() {
    return apply(DISK | MEMORY, 1);
  }

  public static StorageLevel MEMORY_AND_DISK_SER_2() {
    return apply(DISK | MEMORY, 2);
  }

  public static StorageLevel OFF_HEAP() {
    return apply(DISK | MEMORY | OFF_HEAP, 1);
  }

  public static StorageLevel fromString(String name) {
    return switch (name) {
      case "NONE" -> NONE();
      case "DISK_ONLY" -> DISK_ONLY();
      case "DISK_ONLY_2" -> DISK_ONLY_2();
      case "DISK_ONLY_3" -> DISK_ONLY_3();
      case "MEMORY_ONLY" -> MEMORY_ONLY();
      case "MEMORY_ONLY_2" -> MEMORY_ONLY_2();
      case "MEMORY_ONLY_SER" -> MEMORY_ONLY_SER();
      case "MEMORY_ONLY_SER_2" -> MEMORY_ONLY_SER_2();
      case "MEMORY_AND_DISK" -> MEMORY_AND_DISK();
      case "MEMORY_AND_DISK_2" -> MEMORY_AND_DISK_2();
      case "MEMORY_AND_DISK_SER" -> MEMORY_AND_DISK_SER();
      case "MEMORY_AND_DISK_SER_2" -> MEMORY_AND_DISK_SER_2();
      case "OFF_HEAP" -> OFF_HEAP();
      default -> throw new IllegalArgumentException("Invalid StorageLevel: " + name);
    };
  }

  /** The level whose {@link #code} this is. */
  @Internal
  public static StorageLevel fromCode(int code) {
    return apply(code & ((1 << FLAG_BITS) - 1), code >>> FLAG_BITS);
  }

  /** The whole level as one number, for messages. */
  @Internal
  public int code() {
    return replication << FLAG_BITS | flags;
  }

  public boolean useDisk() {
    return (flags & DISK) != 0;
  }

  public boolean useMemory() {
    return (flags & MEMORY) != 0;
  }

  public boolean useOffHeap() {
    return (flags & OFF_HEAP) != 0;
  }

  public boolean deserialized() {
    return (flags & DESERIALIZED) != 0;
  }

  public int replication() {
    return replication;
  }

  public boolean isValid() {
    return useMemory() || useDisk();
  }

  public int toInt() {
    return flags;
  }

  public String description() {
    return (useDisk() ? "Disk " : "")
        + (useMemory() ? (useOffHeap() ? "Memory (off heap) " : "Memory ") : "")
        + (deserialized() ? "Deserialized " : "Serialized ")
        + replication
        + "x Replicated";
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StorageLevel that && that.code() == code();
  }

  @Override
  public int hashCode() {
    return code();
  }

  @Override
  public String toString() {
    return "StorageLevel("
        + (useDisk() ? "disk, " : "")
        + (useMemory() ? "memory, " : "")
        + (useOffHeap() ? "offheap, " : "")
        + (deserialized() ? "deserialized, " : "")
        + replication
        + " replicas)";
  }
}
