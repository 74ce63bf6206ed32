package dev.weft.operator;

import static dev.weft.core.Unchecked.cast;
import static java.util.Objects.requireNonNull;

import dev.weft.block.Scratch;
import dev.weft.codec.Bytes;
import dev.weft.codec.Decoder;
import dev.weft.codec.FrameReader;
import dev.weft.codec.FrameWriter;
import dev.weft.codec.Page;
import dev.weft.codec.PairCursor;
import dev.weft.codec.StreamedCollection;
import java.io.ByteArrayInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.ref.Cleaner;
import java.nio.file.Path;
import java.util.AbstractCollection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The values of one key, in a file, read anew by each iteration. The file ends with the task or, if
 * a cache may have kept the group, when the group is garbage.
 */
final class LargeGroup extends AbstractCollection<Object>
    implements StreamedCollection<Object>, Serializable {
  private static final long serialVersionUID = 1L;
  private static final Cleaner CLEANER = Cleaner.create();
  private static final int PAGE_BYTES = 128 << 10;

  private final transient Path file;
  private final transient Supplier<Decoder> decoders;
  private final transient List<Integer> frameLengths = new ArrayList<>();
  private long count;

  private LargeGroup(Path file, Supplier<Decoder> decoders) {
    this.file = file;
    this.decoders = decoders;
    CLEANER.register(this, () -> Scratch.delete(file));
  }

  @Override
  public int size() {
    return (int) Math.min(count, Integer.MAX_VALUE);
  }

  @Override
  public Iterator<Object> iterator() {
    Decoder decoder = decoders.get();
    FrameReader reader = new FrameReader();
    Iterator<Integer> lengths = frameLengths.iterator();
    return new Batches<>() {
      private long offset;

      @Override
      protected @Nullable Iterator<Object> nextBatch() throws IOException {
        if (!lengths.hasNext()) {
          return null;
        }
        byte[] frame = new byte[lengths.next()];
        // Opened for each frame, because nobody closes an iterator.
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
          in.seek(offset);
          in.readFully(frame);
        }
        offset += frame.length;
        Page page = requireNonNull(reader.read(new ByteArrayInputStream(frame)));
        return decode(page.bytes(), page.length(), decoder).iterator();
      }
    };
  }

  private static List<Object> decode(byte[] bytes, int length, Decoder decoder) {
    List<Object> values = new ArrayList<>();
    for (int at = 0; at < length; at = decoder.position()) {
      values.add(cast(decoder.read(bytes, at, length)));
    }
    return values;
  }

  private Object writeReplace() {
    return new ArrayList<>(this);
  }

  /** Collects values, and makes a plain list of them if the budget has room for that. */
  static final class Builder {
    private final Bench bench;
    private final Bytes page = new Bytes(0);
    private final Queue<byte[]> pages = new ArrayDeque<>();
    private final FrameWriter frames = new FrameWriter();
    private @Nullable LargeGroup group;
    private long bytes;
    private long count;

    Builder(Bench bench) {
      this.bench = bench;
    }

    void add(PairCursor record) {
      page.put(record.bytes, record.valueStart, record.end - record.valueStart);
      count++;
      if (page.length > Math.min(PAGE_BYTES, bench.pieceLimit)) {
        seal();
      }
    }

    private void seal() {
      bytes += page.length;
      pages.add(page.toArray());
      page.length = 0;
      // Objects take several times the room of their bytes, which the limit allows for.
      while (bytes > bench.loadLimit / 2 && !pages.isEmpty()) {
        try {
          write(pages.remove());
        } catch (IOException e) {
          throw new UncheckedIOException("Cannot spill a large group: " + e.getMessage(), e);
        }
      }
    }

    private void write(byte[] values) throws IOException {
      Workspace task = bench.task;
      if (group == null) {
        Path file = task.scratch().newFile("group");
        task.closeAtEnd(
            () -> {
              if (!task.hasCached()) {
                Scratch.delete(file);
              }
            });
        group = new LargeGroup(file, bench.decoders());
      }
      byte[] frame = frames.pack(values, values.length);
      try (OutputStream out = new FileOutputStream(group.file.toFile(), true)) {
        out.write(frame);
      }
      group.frameLengths.add(frame.length);
      task.metrics().spilledMemoryBytes += values.length;
      task.metrics().spilledDiskBytes += frame.length;
    }

    Collection<Object> build() {
      seal();
      if (group != null) {
        group.count = count;
        return group;
      }
      List<Object> values = new ArrayList<>((int) count);
      pages.forEach(held -> values.addAll(decode(held, held.length, bench.decoder)));
      return values;
    }
  }
}
