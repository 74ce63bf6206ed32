package dev.weft.codec;

/**
 * Turns an encoded key into 8 bytes that order as it does. Where the prefixes of two keys of one
 * {@link #family} differ, as unsigned numbers, they decide; where they tie, only {@link #isWhole}
 * families are known to be equal.
 */
public final class KeyPrefix {
  /** The family of keys that have no prefix. */
  public static final int NONE = 0;

  /** How many characters each {@link #past} covers. */
  public static final int STEP = 7;

  private static final int WITHIN_TUPLE = 256;

  private KeyPrefix() {}

  public static int family(byte[] key, int at) {
    int tag = key[at] & 0xff;
    if (tag >= Tag.SHORT_LATIN1 || tag == Tag.LATIN1 || tag == Tag.UTF16) {
      return Tag.LATIN1;
    }
    if (tag >= Tag.TUPLE && tag < Tag.LATIN1) {
      int first = family(key, at + 1);
      return first == NONE ? NONE : first + WITHIN_TUPLE;
    }
    if (tag >= Tag.INT && tag < Tag.TUPLE) {
      return tag < Tag.LONG ? Tag.INT : Tag.LONG;
    }
    return tag == Tag.DOUBLE ? tag : NONE;
  }

  public static boolean isWhole(int family) {
    return family == Tag.INT || family == Tag.LONG || family == Tag.DOUBLE;
  }

  public static long of(byte[] key, int at) {
    int tag = key[at] & 0xff;
    if (tag >= Tag.SHORT_LATIN1) {
      return ofLatin1(key, at + 1, Math.min(8, tag - Tag.SHORT_LATIN1));
    }
    if (tag >= Tag.INT && tag < Tag.TUPLE) {
      int count = tag - (tag < Tag.LONG ? Tag.INT : Tag.LONG);
      return Decoder.unzigzag(Bytes.getWord(key, at + 1, count)) ^ Long.MIN_VALUE;
    }
    if (tag == Tag.DOUBLE) {
      // Negative numbers order backwards by their bits, so all of theirs are flipped.
      long bits = Bytes.getLong(key, at + 1);
      return bits ^ ((bits >> 63) | Long.MIN_VALUE);
    }
    if (tag == Tag.LATIN1 || tag == Tag.UTF16) {
      int length = Bytes.getVarInt(key, at + 1);
      int text = at + 1 + Bytes.varIntLength(length);
      return tag == Tag.LATIN1 ? ofLatin1(key, text, 8) : ofUtf16(key, text, Math.min(8, length));
    }
    return tag >= Tag.TUPLE && tag < Tag.LATIN1 ? of(key, at + 1) : 0;
  }

  /** Whether {@link #past} can order the key: a Latin-1 string of under 128 characters. */
  public static boolean isShortText(byte[] key, int at) {
    return (key[at] & 0xff) >= Tag.SHORT_LATIN1;
  }

  /**
   * Orders short texts whose prefixes have tied over so many characters. It is the next {@link
   * #STEP} of them, and then the length as far as it matters yet.
   */
  public static long past(int tied, byte[] key, int at) {
    int length = (key[at] & 0xff) - Tag.SHORT_LATIN1;
    int count = Math.min(STEP, length - tied);
    return (count > 0 ? ofLatin1(key, at + 1 + tied, count) : 0)
        | Math.min(length, tied + STEP + 1);
  }

  /** Whether texts that tie on this result of {@link #past} go on, so that they may yet differ. */
  public static boolean goesOn(int tied, long prefix) {
    return (prefix & 0xff) > tied + STEP;
  }

  private static long ofLatin1(byte[] key, int at, int count) {
    return Long.reverseBytes(Bytes.getWord(key, at, count));
  }

  /** A character past Latin-1 fills the rest with ones, so it follows all that are within it. */
  private static long ofUtf16(byte[] key, int at, int count) {
    long prefix = 0;
    for (int i = 0; i < count; i++) {
      if (key[at + 2 * i + 1] != 0) {
        return prefix | (-1L >>> (8 * i));
      }
      prefix |= (key[at + 2 * i] & 0xffL) << (56 - 8 * i);
    }
    return prefix;
  }
}
