package dev.weft.listener;

import dev.weft.core.Seq;
import dev.weft.core.StorageLevel;

/** One RDD of a stage, or one that is cached. Only the latter has the last three figures. */
public record RDDInfo(
    int id,
    String name,
    int numPartitions,
    StorageLevel storageLevel,
    Seq<Integer> parentIds,
    String callSite,
    int numCachedPartitions,
    long memSize,
    long diskSize) {
  public RDDInfo(
      int id,
      String name,
      int numPartitions,
      StorageLevel storageLevel,
      Seq<Integer> parentIds,
      String callSite) {
    this(id, name, numPartitions, storageLevel, parentIds, callSite, 0, 0, 0);
  }

  public boolean isCached() {
    return numCachedPartitions > 0;
  }
}
