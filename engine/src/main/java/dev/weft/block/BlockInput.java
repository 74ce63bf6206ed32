package dev.weft.block;

import java.io.IOException;
import java.io.InputStream;

/** One block as a stream. It holds nothing open. */
public final class BlockInput extends InputStream {
  /** Gives the piece that starts at an offset. */
  @FunctionalInterface
  public interface Pieces {
    BlockPiece at(long offset) throws IOException;
  }

  private final Pieces pieces;
  private BlockPiece piece = new BlockPiece(new byte[0], false);
  private int position;
  private long fetched;

  public BlockInput(Pieces pieces) {
    this.pieces = pieces;
  }

  public long bytesFetched() {
    return fetched;
  }

  private boolean fill() throws IOException {
    while (position == piece.bytes().length) {
      if (piece.last()) {
        return false;
      }
      piece = pieces.at(fetched);
      position = 0;
      fetched += piece.bytes().length;
    }
    return true;
  }

  @Override
  public int read() throws IOException {
    return fill() ? piece.bytes()[position++] & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (length == 0 || !fill()) {
      return length == 0 ? 0 : -1;
    }
    int count = Math.min(length, piece.bytes().length - position);
    System.arraycopy(piece.bytes(), position, target, offset, count);
    position += count;
    return count;
  }
}
