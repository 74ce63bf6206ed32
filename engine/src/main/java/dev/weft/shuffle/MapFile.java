package dev.weft.shuffle;

import static java.util.Objects.requireNonNull;

import dev.weft.block.BlockPiece;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One map attempt's file and its index. The file is a few runs, each with its frames in the order
 * of their partitions, so a partition's block is one stretch from every run.
 *
 * @param content the one run itself, for an output that is kept in memory instead
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record MapFile(int shuffleId, @Nullable Path path, byte @Nullable [] content, List<Run> runs) {
  /** Partition p lies from {@code start + offsets[p]} to {@code start + offsets[p + 1]}. */
  record Run(long start, int[] offsets) {
    int lengthOf(int partition) {
      return offsets[partition + 1] - offsets[partition];
    }
  }

  long diskBytes() {
    if (path == null) {
      return 0;
    }
    Run last = runs.get(runs.size() - 1);
    return last.start() + last.offsets()[last.offsets().length - 1];
  }

  BlockPiece read(int partition, long offset, int maxBytes) throws IOException {
    long total = 0;
    for (Run run : runs) {
      total += run.lengthOf(partition);
    }
    byte[] bytes = new byte[(int) Math.max(0, Math.min(maxBytes, total - offset))];
    if (content != null) {
      System.arraycopy(
          content, runs.get(0).offsets()[partition] + (int) offset, bytes, 0, bytes.length);
    } else if (bytes.length > 0) {
      try (RandomAccessFile file = new RandomAccessFile(requireNonNull(path).toFile(), "r")) {
        long skip = offset;
        int filled = 0;
        for (Run run : runs) {
          int count =
              (int) Math.min(Math.max(0, run.lengthOf(partition) - skip), bytes.length - filled);
          if (count > 0) {
            file.seek(run.start() + run.offsets()[partition] + skip);
            file.readFully(bytes, filled, count);
            filled += count;
          }
          skip = Math.max(0, skip - run.lengthOf(partition));
        }
      }
    }
    return new BlockPiece(bytes, offset + bytes.length >= total);
  }
}
