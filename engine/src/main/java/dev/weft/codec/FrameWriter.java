package dev.weft.codec;

import java.util.zip.CRC32C;

/**
 * Packs pages into frames. For one thread.
 *
 * <pre>
 * | stored length | raw length | CRC32C of the payload | CRC32C of those three | payload |
 * </pre>
 *
 * The numbers are little-endian ints. The payload is an LZ4 block, or raw if the lengths are equal.
 */
public final class FrameWriter {
  static final int HEADER = 16;

  /** Below this, compression saves less than loading it costs. */
  private static final int MIN_COMPRESSED = 1024;

  /** Data that shrinks less than this costs more to compress than to store and send. */
  private static final double WORTHWHILE = 0.7;

  private static final int REST_AFTER_FAILURE = 15;

  private byte[] scratch = new byte[0];
  private int framesToLeaveRaw;

  /** A frame that is compressed if that pays. */
  public byte[] pack(byte[] raw, int length) {
    if (length >= MIN_COMPRESSED && length <= Lz4.MAX_INPUT && --framesToLeaveRaw < 0) {
      int bound = Lz4.maxCompressedLength(length);
      if (scratch.length < bound) {
        scratch = new byte[bound];
      }
      int compressed = Lz4.compress(raw, length, scratch);
      boolean pays = compressed < length * WORTHWHILE;
      framesToLeaveRaw = pays ? 0 : REST_AFTER_FAILURE;
      if (pays) {
        return frame(scratch, compressed, length);
      }
    }
    return packRaw(raw, length);
  }

  public static byte[] packRaw(byte[] raw, int length) {
    return frame(raw, length, length);
  }

  private static byte[] frame(byte[] payload, int stored, int length) {
    byte[] frame = new byte[HEADER + stored];
    System.arraycopy(payload, 0, frame, HEADER, stored);
    Bytes.setInt(frame, 0, stored);
    Bytes.setInt(frame, 4, length);
    Bytes.setInt(frame, 8, checksum(frame, HEADER, stored));
    Bytes.setInt(frame, 12, checksum(frame, 0, 12));
    return frame;
  }

  public static int checksum(byte[] bytes, int from, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, length);
    return (int) crc.getValue();
  }
}
