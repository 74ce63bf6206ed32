package dev.weft.operator;

import dev.weft.codec.Bytes;
import dev.weft.codec.Decoder;
import dev.weft.codec.Encoder;
import dev.weft.codec.PairCursor;
import dev.weft.codec.ShortKey;
import dev.weft.core.Keys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The key being looked up: its bytes and its hash. If it is not short, {@link #high} is 0. */
final class Key extends ShortKey {
  // Where the bytes are, unless the key was packed from an object.
  byte[] bytes = new byte[0];
  int from;
  int length;
  boolean exact;

  /** The same for equal keys, but poorly mixed: {@link #spread} it before taking bits. */
  long hash;

  private final Encoder encoder;
  private final Decoder decoder;
  private final Bytes encoded = new Bytes(24);

  Key(Bench bench) {
    encoder = bench.encoder;
    decoder = bench.decoder;
  }

  static long spread(long hash, long seed) {
    long mixed = (hash ^ seed) * 0x9e3779b97f4a7c15L;
    return (mixed ^ (mixed >>> 32)) * 0xd6e8feb86659fd93L;
  }

  static long inlineHash(long low, long high) {
    return low + Long.rotateLeft(high * 0xc2b2ae3d27d4eb4fL, 29);
  }

  void set(PairCursor record) {
    set(record.bytes, record.keyStart, record.valueStart - record.keyStart, record.exactKey);
  }

  void set(byte[] source, int start, int count, boolean isExact) {
    locate(source, start, count, isExact);
    if (!isExact) {
      // The writer's hash may rest on identities that hold only in its process.
      hash = Keys.hash(decode());
    }
  }

  void set(@Nullable Object key) {
    if (pack(key)) {
      exact = true;
      hash = inlineHash(low, high);
    } else {
      encode(key);
    }
  }

  private void encode(@Nullable Object key) {
    encoded.length = 0;
    boolean isExact = encoder.writeKey(key, encoded);
    locate(encoded.array, 0, encoded.length, isExact);
    if (!isExact) {
      hash = Keys.hash(key);
    }
  }

  void copyTo(Bytes out) {
    if (high != 0) {
      unpackTo(out);
    } else {
      out.put(bytes, from, length);
    }
  }

  @Nullable Object decode() {
    return decoder.read(bytes, from, from + length);
  }

  private void locate(byte[] source, int start, int count, boolean isExact) {
    if (bytes != source) {
      bytes = source;
    }
    from = start;
    length = count;
    exact = isExact;
    if (isExact && count <= MAX_BYTES) {
      load(source, start, count);
      hash = inlineHash(low, high);
    } else {
      high = 0;
      hash = isExact ? hashOfBytes() : 0;
    }
  }

  private long hashOfBytes() {
    long mixed = length;
    int end = from + length;
    for (int at = from; at < end - 8; at += 8) {
      mixed = Long.rotateLeft((mixed ^ Bytes.getLong(bytes, at)) * 0x9e3779b97f4a7c15L, 29);
    }
    return spread(mixed, Bytes.getLong(bytes, end - 8));
  }

  /** Whether this is the same key as a stored one that has the same hash. */
  boolean matches(byte[] other, int start, int count, boolean otherExact) {
    if (Arrays.equals(bytes, from, from + length, other, start, start + count)) {
      return true;
    }
    return !exact && !otherExact && Keys.equal(decode(), decoder.read(other, start, start + count));
  }
}
