package dev.weft.block;

import java.util.List;

/**
 * Asks for the next bytes of a run of blocks.
 *
 * @param offset where to start within the first block
 * @param maxBytes the most that the answer may hold in all
 */
public record BlockRequest(List<BlockId> blocks, long offset, int maxBytes) {}
