package dev.weft.storage;

import dev.weft.block.BlockId;
import java.io.Serializable;

/**
 * The state of one cached partition on one executor; with no bytes, it is gone.
 *
 * @param level coded as by {@link dev.weft.core.StorageLevel#code}
 */
public record CacheEntry(BlockId block, int level, long memoryBytes, long diskBytes)
    implements Serializable {
  public boolean isGone() {
    return memoryBytes == 0 && diskBytes == 0;
  }
}
