package dev.weft.block;

/**
 * Bytes of one requested block. An answer has one piece for each of the first few blocks.
 *
 * @param last whether the block ends here; only an answer's final piece may say no
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over, never shared or compared.
public record BlockPiece(byte[] bytes, boolean last) {}
