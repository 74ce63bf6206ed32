package dev.weft.block;

import java.io.Serializable;

/** Names a block by numbers alone, so that a request can never name a path. */
public record BlockId(Kind kind, long owner, int part) implements Serializable {
  /** What the two numbers mean. */
  public enum Kind {
    /** The map task that wrote it, and the reduce partition. */
    SHUFFLE,
    /** The RDD and its partition. */
    CACHE,
    /** The broadcast; the part is 0. */
    BROADCAST,
    /** A file or jar that the program added; the part is 0. */
    FILE
  }

  public static BlockId broadcast(long id) {
    return new BlockId(Kind.BROADCAST, id, 0);
  }
}
