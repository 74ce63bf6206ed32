package dev.weft.shuffle;

import java.io.Serializable;

/**
 * What the driver keeps of one map task's output.
 *
 * @param checksum tells whether a recomputed output is the one that was lost
 * @param bytes of all its partitions, uncompressed
 */
public record MapOutput(long checksum, long bytes) implements Serializable {}
