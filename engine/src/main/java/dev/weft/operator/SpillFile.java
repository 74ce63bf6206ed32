package dev.weft.operator;

import static java.util.Objects.requireNonNull;

import dev.weft.block.Scratch;
import dev.weft.codec.FrameReader;
import dev.weft.codec.FrameWriter;
import dev.weft.codec.Page;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Pages on disk, compressed and checksummed. The file appears with the first one. */
final class SpillFile implements Closeable {
  /** Where one page lies. */
  record Extent(long offset, int length) {}

  private final Workspace task;
  private final FrameWriter writer = new FrameWriter();
  private final FrameReader reader = new FrameReader();
  private @Nullable Path path;
  private @Nullable RandomAccessFile file;
  private long length;

  SpillFile(Workspace task) {
    this.task = task;
  }

  Extent write(byte[] page, int pageLength) {
    task.checkKilled();
    byte[] frame = writer.pack(page, pageLength);
    try {
      if (file == null) {
        task.closeAtEnd(this);
        path = task.scratch().newFile("spill");
        file = new RandomAccessFile(path.toFile(), "rw");
      }
      file.seek(length);
      file.write(frame);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot spill to " + path + ": " + e.getMessage(), e);
    }
    task.metrics().spilledMemoryBytes += pageLength;
    task.metrics().spilledDiskBytes += frame.length;
    length += frame.length;
    return new Extent(length - frame.length, frame.length);
  }

  Page read(Extent extent) {
    task.checkKilled();
    byte[] frame = new byte[extent.length()];
    try {
      requireNonNull(file).seek(extent.offset());
      file.readFully(frame);
      return requireNonNull(reader.read(new ByteArrayInputStream(frame)));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the spill file " + path, e);
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      if (path != null) {
        Scratch.delete(path);
      }
      file = null;
      path = null;
    }
  }
}
