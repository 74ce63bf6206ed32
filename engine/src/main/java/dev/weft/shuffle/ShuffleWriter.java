package dev.weft.shuffle;

import dev.weft.block.Scratch;
import dev.weft.codec.Bytes;
import dev.weft.codec.Encoder;
import dev.weft.codec.FrameWriter;
import dev.weft.codec.PairCursor;
import dev.weft.core.Partitioner;
import dev.weft.core.Tuple2;
import dev.weft.memory.Reservation;
import dev.weft.operator.Workspace;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes one map attempt's output. Each partition fills a page; full pages become frames, and the
 * frames go to the file as a run whenever enough have gathered. Nothing is sorted or merged. A page
 * ends with the names of its classes and the number of its records.
 */
public final class ShuffleWriter implements Closeable {
  private static final int MAX_PAGE_BYTES = 64 << 10;
  private static final int MIN_PAGE_BYTES = 256;
  private static final int MAX_RUN_BYTES = 32 << 20;

  // An output of many tiny blocks stays in memory: opening its file for each would cost far more
  // than reading it.
  private static final int MANY_PARTITIONS = 64;
  private static final int CRUMB_BYTES = 512;

  private final Workspace task;
  private final Partitioner partitioner;
  private final ShuffleStore store;
  private final Encoder encoder;
  private final FrameWriter packer = new FrameWriter();
  private final Reservation memory;
  private final @Nullable Bytes[] pages;
  private final List<List<byte[]>> frames = new ArrayList<>();
  private final int[] pageRecords;
  private final long[] checksums;
  private final List<MapFile.Run> runs = new ArrayList<>();

  // Both follow from the settings alone, so that equal records give an equal checksum.
  private final int pageBytes;
  private final long runBytes;

  private long heldBytes;
  private long fileBytes;
  private long rawBytes;
  private @Nullable Path path;

  public ShuffleWriter(Partitioner partitioner, ShuffleStore store, Workspace task) {
    this.store = store;
    this.task = task;
    this.partitioner = partitioner;
    int partitions = partitioner.numPartitions();
    encoder = new Encoder(task.codec());
    pages = new Bytes[partitions];
    pageRecords = new int[partitions];
    checksums = new long[partitions];
    frames.addAll(Collections.nCopies(partitions, List.of()));
    runBytes = Math.min(MAX_RUN_BYTES, task.budget().operatorCap() / 4);
    pageBytes =
        (int)
            Math.max(
                MIN_PAGE_BYTES, Math.min(MAX_PAGE_BYTES, runBytes / 4 / Math.max(1, partitions)));
    memory = task.reserve();
    task.closeAtEnd(this);
  }

  public void writeAll(Iterator<? extends Tuple2<?, ?>> pairs) throws IOException {
    long records = 0;
    while (pairs.hasNext()) {
      write(pairs.next());
      records++;
    }
    task.metrics().shuffleWriteRecords += records;
  }

  private void write(Tuple2<?, ?> pair) throws IOException {
    int partition = partitioner.getPartition(pair._1);
    Bytes page = partition >= 0 && partition < pages.length ? pages[partition] : null;
    if (page == null) {
      page = openPage(partition, pair._1);
    }
    PairCursor.write(pair._1, pair._2, encoder, page);
    pageRecords[partition]++;
    if (page.length >= pageBytes) {
      seal(partition, page);
    }
  }

  private Bytes openPage(int partition, Object key) {
    if (partition < 0 || partition >= pages.length) {
      throw new IllegalArgumentException(
          partitioner.getClass().getName()
              + ".getPartition returned "
              + partition
              + " for the key "
              + key
              + ", but must return 0 to "
              + (pages.length - 1)
              + ". Math.floorMod keeps a hash within that.");
    }
    Bytes page = new Bytes(64);
    pages[partition] = page;
    return page;
  }

  private void seal(int partition, Bytes page) throws IOException {
    task.checkKilled();
    rawBytes += page.length;
    encoder.appendClassNames(page);
    page.putInt(pageRecords[partition]);
    pageRecords[partition] = 0;
    checksums[partition] =
        fold(checksums[partition], FrameWriter.checksum(page.array, 0, page.length));
    byte[] frame =
        store.wantsCompressed(fileBytes)
            ? packer.pack(page.array, page.length)
            : FrameWriter.packRaw(page.array, page.length);
    page.length = 0;
    if (page.array.length > 4L * pageBytes) {
      page.array = new byte[pageBytes];
    }
    if (heldBytes + frame.length > runBytes) {
      writeRun();
    }
    if (frames.get(partition).isEmpty()) {
      frames.set(partition, new ArrayList<>(2));
    }
    frames.get(partition).add(frame);
    heldBytes += frame.length;
    if (heldBytes > memory.bytes()) {
      memory.resize(2 * heldBytes + pageBytes);
    }
  }

  private static long fold(long checksum, long next) {
    return Long.rotateLeft((checksum ^ next) * 0x9e3779b97f4a7c15L, 31) + 1;
  }

  private void writeRun() throws IOException {
    if (heldBytes == 0) {
      return;
    }
    long started = System.nanoTime();
    if (path == null) {
      path = task.scratch().newFile("shuffle");
    }
    int buffer = (int) Math.min(heldBytes, 256 << 10);
    try (OutputStream out =
        new BufferedOutputStream(new FileOutputStream(path.toFile(), true), buffer)) {
      writeRun(out);
    }
    task.metrics().shuffleWriteNanos += System.nanoTime() - started;
  }

  private void writeRun(OutputStream out) throws IOException {
    int[] offsets = new int[pages.length + 1];
    for (int partition = 0; partition < pages.length; partition++) {
      int end = offsets[partition];
      for (byte[] frame : frames.set(partition, List.of())) {
        out.write(frame);
        end += frame.length;
      }
      offsets[partition + 1] = end;
    }
    runs.add(new MapFile.Run(fileBytes, offsets));
    fileBytes += heldBytes;
    heldBytes = 0;
  }

  /** Hands the file to the store, from which reducers can then read it. */
  public MapOutput commit(int shuffleId, long taskId) throws IOException {
    long checksum = 0;
    for (int partition = 0; partition < pages.length; partition++) {
      Bytes page = pages[partition];
      if (page != null && page.length > 0) {
        seal(partition, page);
      }
      checksum = fold(checksum, checksums[partition]);
    }
    byte[] content = null;
    boolean crumbs =
        pages.length >= MANY_PARTITIONS && heldBytes < (long) pages.length * CRUMB_BYTES;
    if (crumbs && runs.isEmpty() && store.tryKeep(heldBytes)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream((int) heldBytes);
      writeRun(out);
      content = out.toByteArray();
    }
    writeRun();
    store.add(taskId, new MapFile(shuffleId, path, content, runs));
    path = null;
    task.metrics().shuffleWriteBytes += fileBytes;
    return new MapOutput(checksum, rawBytes);
  }

  /** Deletes the file unless it was committed. */
  @Override
  public void close() {
    if (path != null) {
      Scratch.delete(path);
    }
  }
}
