package dev.weft.scheduler;

import dev.weft.event.StageDescription;
import dev.weft.storage.CacheEntry;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which executors have which cached partitions. It is a hint: a task checks for itself. */
final class CacheDirectory {
  private final Map<Integer, Map<Integer, Map<LiveExecutor, CacheEntry>>> byRdd = new HashMap<>();

  Set<LiveExecutor> holders(int rddId, int partition) {
    return byRdd.getOrDefault(rddId, Map.of()).getOrDefault(partition, Map.of()).keySet();
  }

  /** One for each copy of each partition. */
  List<CacheEntry> entriesOf(int rddId) {
    return byRdd.getOrDefault(rddId, Map.of()).values().stream()
        .flatMap(copies -> copies.values().stream())
        .toList();
  }

  boolean hasAllOf(StageDescription.RddInfo rdd) {
    Map<Integer, Map<LiveExecutor, CacheEntry>> partitions = byRdd.get(rdd.id());
    return partitions != null && rdd.level().isValid() && partitions.size() == rdd.partitions();
  }

  void add(int rddId, int partition, LiveExecutor holder, CacheEntry entry) {
    byRdd
        .computeIfAbsent(rddId, id -> new HashMap<>())
        .computeIfAbsent(partition, p -> new LinkedHashMap<>())
        .put(holder, entry);
  }

  void remove(int rddId, int partition, LiveExecutor holder) {
    Map<Integer, Map<LiveExecutor, CacheEntry>> partitions = byRdd.get(rddId);
    if (partitions != null) {
      partitions.computeIfPresent(
          partition,
          (p, holders) -> holders.remove(holder) != null && holders.isEmpty() ? null : holders);
    }
  }

  void removeRdd(int rddId) {
    byRdd.remove(rddId);
  }

  void removeExecutor(LiveExecutor executor) {
    for (Map<Integer, Map<LiveExecutor, CacheEntry>> partitions : byRdd.values()) {
      partitions
          .values()
          .removeIf(holders -> holders.remove(executor) != null && holders.isEmpty());
    }
  }

  void addHoldersTo(Set<LiveExecutor> executors) {
    byRdd
        .values()
        .forEach(
            partitions ->
                partitions.values().forEach(holders -> executors.addAll(holders.keySet())));
  }

  boolean isEmpty() {
    return byRdd.isEmpty();
  }
}
