package dev.weft.driver;

import dev.weft.codec.Codec;
import dev.weft.codec.JavaStreams;
import dev.weft.core.AccumulatorV2;
import dev.weft.core.Unchecked;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The driver's accumulators. Updates merge on users' threads, since merging is users' code. */
public final class Accumulators {
  private final Codec codec;
  private final Reaper reaper;
  private final AtomicLong nextId = new AtomicLong();
  private final Map<Long, WeakReference<AccumulatorV2<?, ?>>> originals = new ConcurrentHashMap<>();
  private final Queue<byte[]> arrived = new java.util.concurrent.ConcurrentLinkedQueue<>();

  Accumulators(Codec codec, Reaper reaper) {
    this.codec = codec;
    this.reaper = reaper;
  }

  public void register(AccumulatorV2<?, ?> accumulator, @Nullable String name) {
    long id = nextId.getAndIncrement();
    accumulator.assignIdentity(id, name);
    originals.put(id, new WeakReference<>(accumulator));
    reaper.watch(accumulator, () -> originals.remove(id));
  }

  void receive(byte[] updates) {
    arrived.add(updates);
  }

  /** Merges all that has arrived, including other jobs' updates, since jobs share stages. */
  synchronized void merge() throws IOException {
    for (byte[] updates = arrived.poll(); updates != null; updates = arrived.poll()) {
      for (AccumulatorV2<Object, Object> update :
          JavaStreams.<List<AccumulatorV2<Object, Object>>>fromBytes(updates, codec)) {
        WeakReference<AccumulatorV2<?, ?>> reference = originals.get(update.id());
        AccumulatorV2<?, ?> original = reference == null ? null : reference.get();
        if (original != null) {
          Unchecked.<AccumulatorV2<Object, Object>>cast(original).merge(update);
        }
      }
    }
  }
}
