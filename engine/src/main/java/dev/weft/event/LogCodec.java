package dev.weft.event;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import net.jpountz.lz4.LZ4BlockInputStream;
import net.jpountz.lz4.LZ4BlockOutputStream;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.xxhash.XXHashFactory;
import org.xerial.snappy.SnappyOutputStream;

/** How an event log's file is compressed, which its name tells. */
public enum LogCodec {
  NONE,
  ZSTD,
  LZ4,
  SNAPPY;

  private static final int LZ4_BLOCK_BYTES = 1 << 16;

  /** The seed that lz4-java's readers expect. */
  private static final int LZ4_SEED = 0x9747b28c;

  /** The codec of a file, given its name without {@code .inprogress}. */
  public static LogCodec ofFile(String name) {
    for (LogCodec codec : List.of(ZSTD, LZ4, SNAPPY)) {
      if (name.endsWith(codec.suffix())) {
        return codec;
      }
    }
    return NONE;
  }

  public String suffix() {
    return this == NONE ? "" : "." + name().toLowerCase(Locale.ROOT);
  }

  /** A stream whose {@code flush} makes all that was written readable. */
  public OutputStream compress(OutputStream out) throws IOException {
    return switch (this) {
      case NONE -> out;
      case ZSTD -> new ZstdOutputStreamNoFinalizer(out, 1).setCloseFrameOnFlush(true);
      case LZ4 ->
          new LZ4BlockOutputStream(
              out,
              LZ4_BLOCK_BYTES,
              LZ4Factory.fastestInstance().fastCompressor(),
              XXHashFactory.fastestInstance().newStreamingHash32(LZ4_SEED).asChecksum(),
              true);
      case SNAPPY -> new SnappyOutputStream(out);
    };
  }

  public InputStream decompress(InputStream in) throws IOException {
    return switch (this) {
      case NONE -> in;
      case ZSTD -> new ZstdInputStreamNoFinalizer(in);
      case LZ4 -> LZ4BlockInputStream.newBuilder().withStopOnEmptyBlock(false).build(in);
      case SNAPPY -> new SnappyChunks(in);
    };
  }
}
