package dev.weft.driver;

import dev.weft.core.Seq;
import dev.weft.listener.RDDInfo;
import dev.weft.rdd.RddNode;
import dev.weft.scheduler.Signal;
import dev.weft.storage.CacheEntry;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The nodes that have a storage level. Their blocks go when the program lets go. Thread-safe. */
public final class PersistedNodes {
  private final Map<Integer, WeakReference<RddNode<?>>> nodes = new ConcurrentHashMap<>();
  private final Driver driver;

  PersistedNodes(Driver driver) {
    this.driver = driver;
  }

  public void add(RddNode<?> node) {
    int id = node.id();
    if (nodes.putIfAbsent(id, new WeakReference<>(node)) == null) {
      driver.cleaner.watch(
          node,
          () -> {
            nodes.remove(id);
            dropBlocks(id);
          });
    }
  }

  /** Drops a node's cached partitions before any later job starts. */
  public void dropBlocks(int nodeId) {
    driver.loop.post(new Signal.RddFreed(nodeId));
  }

  List<CacheEntry> entriesOf(RddNode<?> node) {
    CompletableFuture<List<CacheEntry>> answer = new CompletableFuture<>();
    driver.loop.post(new Signal.CachedWanted(node.id(), answer));
    return driver.loop.await(answer, List.of());
  }

  static Set<Integer> partitionsIn(List<CacheEntry> entries) {
    return entries.stream().map(entry -> entry.block().part()).collect(Collectors.toSet());
  }

  /** Those of which something is cached, and how much. */
  public List<RDDInfo> describe() {
    List<RDDInfo> cached = new ArrayList<>();
    for (RddNode<?> node : list()) {
      List<CacheEntry> entries = entriesOf(node);
      if (!entries.isEmpty()) {
        cached.add(
            new RDDInfo(
                node.id(),
                Objects.requireNonNullElse(node.name(), node.kind()),
                node.partitionCount(),
                node.level(),
                Seq.of(node.edges().stream().map(edge -> edge.parent().id()).toList()),
                node.origin().callSite(),
                partitionsIn(entries).size(),
                entries.stream().mapToLong(CacheEntry::memoryBytes).sum(),
                entries.stream().mapToLong(CacheEntry::diskBytes).sum()));
      }
    }
    return cached;
  }

  public List<RddNode<?>> list() {
    List<RddNode<?>> live = new ArrayList<>();
    for (WeakReference<RddNode<?>> reference : nodes.values()) {
      RddNode<?> node = reference.get();
      if (node != null && node.level().isValid()) {
        live.add(node);
      }
    }
    return live;
  }
}
