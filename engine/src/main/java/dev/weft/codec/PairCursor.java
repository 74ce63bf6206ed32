package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import org.jspecify.annotations.Nullable;

/**
 * Steps through encoded pairs without decoding them.
 *
 * <pre>
 * start                                            keyStart   valueStart    end
 * | varint: 2 * key length + inexact | varint: value length | key      | value       |
 * </pre>
 */
public final class PairCursor {
  private static final byte[] NO_BYTES = new byte[0];

  public byte[] bytes = NO_BYTES;
  public int start;
  public int keyStart;
  public int valueStart;
  public int end;

  /** See {@link Encoder#writeKey}. */
  public boolean exactKey;

  private final Pages pages;
  private int limit;

  public PairCursor(Pages pages) {
    this.pages = pages;
  }

  /** A cursor that is only ever placed with {@link #moveTo}. */
  public PairCursor() {
    this(() -> null);
  }

  /** Appends one pair. */
  public static void write(
      @Nullable Object key, @Nullable Object value, Encoder encoder, Bytes out) {
    int start = open(out);
    boolean exact = encoder.writeKey(key, out);
    int valueStart = out.length;
    if (exact) {
      encoder.write(value, out);
    } else {
      encoder.writeValueOf(key, value, out);
    }
    close(out, start, valueStart, exact);
  }

  /** Leaves room for the usual header of two bytes, and returns where the pair starts. */
  public static int open(Bytes out) {
    out.reserve(2);
    out.length += 2;
    return out.length - 2;
  }

  /** Fills in the header once the key and the value are written. */
  public static void close(Bytes out, int start, int valueStart, boolean exactKey) {
    int keyField = (valueStart - start - 2) << 1 | (exactKey ? 0 : 1);
    int valueLength = out.length - valueStart;
    if (((keyField | valueLength) & ~0x7f) == 0) {
      out.array[start] = (byte) keyField;
      out.array[start + 1] = (byte) valueLength;
      return;
    }
    int extra = Bytes.varIntLength(keyField) + Bytes.varIntLength(valueLength) - 2;
    byte[] array = out.reserve(extra);
    System.arraycopy(array, start + 2, array, start + 2 + extra, out.length - start - 2);
    Bytes.setVarInt(array, Bytes.setVarInt(array, start, keyField), valueLength);
    out.length += extra;
  }

  public boolean next() {
    if (end >= limit && !nextPage()) {
      return false;
    }
    parse(end);
    return true;
  }

  public boolean endsPage() {
    return end >= limit;
  }

  private boolean nextPage() {
    // A large page must not stay while the next is read.
    bytes = NO_BYTES;
    for (Page page = pages.next(); page != null; page = pages.next()) {
      if (page.length() > 0) {
        bytes = page.bytes();
        limit = page.length();
        end = 0;
        return true;
      }
    }
    return false;
  }

  public void moveTo(byte[] page, int position) {
    bytes = page;
    parse(position);
  }

  private void parse(int position) {
    int keyField = bytes[position];
    int valueLength = bytes[position + 1];
    int at = position + 2;
    if ((keyField | valueLength) < 0) {
      keyField = Bytes.getVarInt(bytes, position);
      at = position + Bytes.varIntLength(keyField);
      valueLength = Bytes.getVarInt(bytes, at);
      at += Bytes.varIntLength(valueLength);
    }
    start = position;
    exactKey = (keyField & 1) == 0;
    keyStart = at;
    valueStart = at + (keyField >>> 1);
    end = valueStart + valueLength;
  }

  public @Nullable Object key(Decoder decoder) {
    return decoder.read(bytes, keyStart, valueStart);
  }

  public @Nullable Object value(Decoder decoder) {
    return decoder.read(bytes, valueStart, end);
  }

  public <K, V> Tuple2<K, V> pair(Decoder decoder) {
    return holdsKeyInValue()
        ? cast(decoder.read(bytes, valueStart + 1, end))
        : Tuples.pair(cast(key(decoder)), cast(value(decoder)));
  }

  /** Whether only {@link #pair} gives a key and a value that share what they shared. */
  public boolean holdsKeyInValue() {
    return bytes[valueStart] == Tag.WITH_KEY;
  }

  public void copyTo(Bytes out) {
    out.put(bytes, start, end - start);
  }
}
