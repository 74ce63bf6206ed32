package dev.weft.block;

import java.io.IOException;
import java.util.List;

/** What a process does for its peers. Both calls block on I/O, and any thread may make them. */
public interface BlockServer {
  /** Throws if the first block is not here. */
  List<BlockPiece> read(BlockRequest request) throws IOException;

  /** Fetches a cached block from a peer and keeps a second copy, at the coded storage level. */
  void replicate(BlockId block, int level, Location from) throws IOException;
}
