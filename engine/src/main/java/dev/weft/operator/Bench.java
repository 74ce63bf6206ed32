package dev.weft.operator;

import static dev.weft.core.Unchecked.cast;

import dev.weft.codec.Bytes;
import dev.weft.codec.Codec;
import dev.weft.codec.Decoder;
import dev.weft.codec.Encoder;
import dev.weft.codec.Page;
import dev.weft.codec.Pages;
import dev.weft.codec.PairCursor;
import dev.weft.codec.Snapshots;
import dev.weft.core.Tuple2;
import dev.weft.memory.Reservation;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;

/** The tools of one run of one operator: its coder, its page memory and its spill file. */
final class Bench implements Closeable {
  /** About what a core's cache holds, once the index over the records is added. */
  private static final int CACHE_BYTES = 2 << 20;

  final Workspace task;
  final Encoder encoder;
  final Decoder decoder;
  final Snapshots snapshots;
  final SpillFile spill;
  final Reservation pageMemory;
  final int pageBytes;

  /** The most encoded bytes that may be indexed or decoded at once. */
  final long loadLimit;

  /** The size at which a piece is split, so that work on it stays in the cache. */
  final long pieceLimit;

  private final List<Object> pinned = new ArrayList<>();
  private long pinnedBytes;

  Bench(Workspace task) {
    this.task = task;
    encoder = new Encoder(task.codec(), pinned);
    decoder = decoders().get();
    snapshots = new Snapshots(task.codec());
    spill = new SpillFile(task);
    pageMemory = task.reserve();
    long cap = task.budget().operatorCap();
    pageBytes = (int) Math.max(256, Math.min(32 << 10, cap / 8 / Buckets.COUNT));
    loadLimit = Math.max(4096, Math.min(cap / 8, 256 << 20));
    pieceLimit = Math.min(CACHE_BYTES, loadLimit);
  }

  /** Makes decoders for this bench's bytes, without keeping the bench or its task alive. */
  Supplier<Decoder> decoders() {
    Codec codec = task.codec();
    List<Object> objects = pinned;
    return () -> new Decoder(codec, objects);
  }

  Pages pagesOf(PairInput input) {
    if (input instanceof PairInput.Encoded encoded) {
      return encoded.pages();
    }
    Iterator<? extends Tuple2<?, ?>> pairs = ((PairInput.Live) input).pairs();
    Bytes page = new Bytes(256);
    return () -> {
      page.length = 0;
      while (page.length < pageBytes && pairs.hasNext()) {
        writeLive(pairs.next(), page);
      }
      return page.length == 0 ? null : new Page(page.toArray(), page.length);
    };
  }

  /**
   * No shuffle was asked for, so a value keeps its transient fields for as long as memory allows.
   */
  private void writeLive(Tuple2<?, ?> pair, Bytes page) {
    int start = page.length;
    PairCursor.write(pair._1, pair._2, encoder, page);
    if (encoder.takeLostFields() && pinnedBytes < loadLimit / 2 && pair._2 != null) {
      pinnedBytes += page.length - start;
      page.length = start;
      PairCursor.write(pair._1, new Encoder.Pinned(cast(snapshots.of(pair._2))), encoder, page);
    }
  }

  /** Moves pages into a queue until they exceed a limit, and returns their size. */
  static long load(Pages pages, Queue<Page> into, long limit) {
    long bytes = 0;
    for (Page page; bytes <= limit && (page = pages.next()) != null; ) {
      into.add(page);
      bytes += page.length();
    }
    return bytes;
  }

  @Override
  public void close() {
    pageMemory.close();
    spill.close();
  }
}
