package dev.weft.block;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Calls the {@link BlockServer} of another process. Calls do not block, and every future completes
 * within the network timeout. Retrying is the caller's job.
 */
public interface BlockClient {
  CompletableFuture<List<BlockPiece>> read(Location server, BlockRequest request);

  CompletableFuture<Void> replicate(Location server, BlockId block, int level, Location from);
}
