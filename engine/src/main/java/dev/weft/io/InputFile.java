package dev.weft.io;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file that a listing found. */
final class InputFile implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What the file's name says about its bytes. */
  enum Compression {
    NONE,
    SPLITTABLE,
    UNSPLITTABLE
  }

  /** The hosts of the block that starts at an offset. */
  record Block(long offset, List<String> hosts) {}

  /** Qualified, as Hadoop prints it. */
  final String path;

  final long length;
  final long blockSize;
  final Compression compression;

  /** Whether it is a local file that is read without Hadoop. */
  private final boolean direct;

  /** Only the driver needs these. */
  private final transient @Nullable List<Block> blocks;

  InputFile(
      String path,
      long length,
      long blockSize,
      Compression compression,
      boolean direct,
      List<Block> blocks) {
    this.path = path;
    this.length = length;
    this.blockSize = blockSize;
    this.compression = compression;
    this.direct = direct;
    this.blocks = blocks;
  }

  /**
   * Lists files, directories and globs, separated by commas.
   *
   * @param newApi which of Hadoop's two {@code InvalidInputException}s Spark throws for this input
   */
  static List<InputFile> list(String paths, HadoopSnapshot hadoop, boolean newApi)
      throws IOException {
    List<InputFile> local = hadoop.isEmpty() ? LocalListing.list(paths) : null;
    return local != null ? local : new HadoopListing(hadoop, newApi).list(paths);
  }

  static long totalLength(List<InputFile> files) {
    long total = 0;
    for (InputFile file : files) {
      total += file.length;
    }
    return total;
  }

  List<String> hostsAt(long offset) {
    if (blocks == null || blocks.isEmpty()) {
      return List.of();
    }
    int low = 0;
    int high = blocks.size();
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (blocks.get(middle).offset() <= offset) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return blocks.get(low).hosts();
  }

  /** The stored bytes from an offset on. Not buffered. */
  InputStream open(long offset, HadoopSnapshot hadoop) throws IOException {
    if (!direct) {
      return HadoopStreams.open(path, offset, hadoop);
    }
    FileInputStream in = new FileInputStream(path.substring(LocalListing.SCHEME.length()));
    in.skipNBytes(offset);
    return in;
  }

  /** Takes the stored bytes from their start, and undoes the compression, if there is any. */
  InputStream decompress(InputStream stored, HadoopSnapshot hadoop) throws IOException {
    return compression == Compression.NONE
        ? stored
        : HadoopStreams.decompress(path, stored, hadoop);
  }
}
