package dev.weft.operator;

import dev.weft.codec.Bytes;
import dev.weft.codec.Decoder;
import dev.weft.codec.Encoder;
import dev.weft.codec.ExactKeys;
import dev.weft.codec.PairCursor;
import dev.weft.codec.ShortKey;
import dev.weft.core.Dialect;
import dev.weft.core.Keys;
import dev.weft.core.Product;
import dev.weft.core.Tuples;
import dev.weft.core.WideHash;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The key being looked up, and its hash. An {@linkplain ExactKeys exact} key is held as bytes, and
 * any other as an object. If it is not short, {@link #high} is 0.
 */
final class Key extends ShortKey {
  private static final byte[] NO_BYTES = new byte[0];

  // Where the bytes are, unless the key was set from a short or an inexact object.
  byte[] bytes = NO_BYTES;
  int from;
  int length;

  boolean exact;

  /** The same for equal keys, but poorly mixed: {@link #spread} it before taking bits. */
  long hash;

  private final Encoder encoder;
  private final Decoder decoder;
  private final Bytes encoded = new Bytes(24);
  private @Nullable Object inexact;

  Key(OperatorContext context) {
    encoder = context.encoder;
    decoder = context.decoder;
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
    if (bytes != source) {
      bytes = source;
    }
    from = start;
    length = count;
    exact = isExact;
    if (isExact && count <= MAX_BYTES && !ExactKeys.isTuple(source, start)) {
      load(source, start, count);
      hash = inlineHash(low, high);
    } else {
      setUnpacked(source, start, count);
    }
  }

  private void setUnpacked(byte[] source, int start, int count) {
    if (!exact) {
      // The writer's hash may rest on identities that hold only in its process.
      setInexact(decoder.read(source, start, start + count));
    } else if (ExactKeys.isTuple(source, start)) {
      high = 0;
      hash = ExactKeys.tupleHash(source, start, start + count);
    } else {
      high = 0;
      hash = ExactKeys.of(source, start, start + count);
    }
  }

  void set(@Nullable Object key) {
    if (pack(key)) {
      exact = true;
      hash = inlineHash(low, high);
    } else if (!tryEncode(key)) {
      setInexact(key);
    }
  }

  private boolean tryEncode(@Nullable Object key) {
    encoded.reset(Bytes.LARGE / 64);
    boolean isExact = encoder.writeIfExact(key, encoded);
    if (isExact) {
      set(encoded.array, 0, encoded.length, true);
    }
    return isExact;
  }

  private void setInexact(@Nullable Object key) {
    exact = false;
    high = 0;
    inexact = key;
    hash = hashOfInexact(key);
  }

  /** Swaps an inexact key for itself or for its copy, whose hash may be another. */
  @SuppressWarnings("ReferenceEquality")
  void replaceWithCopy(@Nullable Object copy) {
    if (copy != inexact) {
      setInexact(copy);
    }
  }

  /** A subclass of a tuple, or one with Scala's big numbers, must meet the tuple that it equals. */
  private long hashOfInexact(@Nullable Object key) {
    if (key instanceof Product && hasPlainerTwin(key)) {
      Bytes plain = new Bytes(32);
      Object twin = withPlainTuples(key);
      if (twin instanceof Product && encoder.writeIfExact(twin, plain)) {
        return ExactKeys.tupleHash(plain.array, 0, plain.length);
      }
      return WideHash.of(twin);
    }
    return WideHash.of(key);
  }

  private static boolean hasPlainerTwin(@Nullable Object key) {
    if (!(key instanceof Product tuple)) {
      return primitiveOf(key) != null;
    }
    boolean found = !tuple.plain();
    for (int i = 0; !found && i < tuple.productArity(); i++) {
      found = hasPlainerTwin(tuple.productElement(i));
    }
    return found;
  }

  private static @Nullable Object withPlainTuples(@Nullable Object key) {
    if (!(key instanceof Product tuple) || !Keys.isStandardTuple(key)) {
      Object primitive = primitiveOf(key);
      return primitive != null ? primitive : key;
    }
    @Nullable Object[] fields = new Object[tuple.productArity()];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = withPlainTuples(tuple.productElement(i));
    }
    return Tuples.of(fields);
  }

  private static @Nullable Object primitiveOf(@Nullable Object part) {
    Dialect dialect = Dialect.get();
    return dialect != null && part instanceof Number ? dialect.primitiveOf(part) : null;
  }

  /** Appends an exact key. */
  void copyTo(Bytes out) {
    if (high != 0) {
      unpackTo(out);
    } else {
      out.put(bytes, from, length);
    }
  }

  /** Not for a short key that was set from an object. */
  @Nullable Object object() {
    return exact ? decoder.read(bytes, from, from + length) : inexact;
  }

  /** Whether a key that equals this one can look different. */
  boolean hasVariants() {
    return high == 0 && (!exact || ExactKeys.isTuple(bytes, from));
  }

  /** Whether this is the same key as a stored exact one that has the same hash. */
  boolean matches(byte[] other, int start, int count) {
    return (exact && count == length && hasBytes(other, start))
        || (hasVariants() && Keys.equal(object(), decoder.read(other, start, start + count)));
  }

  private boolean hasBytes(byte[] other, int start) {
    return length <= Long.BYTES
        ? Bytes.getWord(bytes, from, length) == Bytes.getWord(other, start, length)
        : Arrays.equals(bytes, from, from + length, other, start, start + length);
  }

  /** Whether this is the same key as a stored inexact one that has the same hash. */
  boolean matches(@Nullable Object other) {
    return Keys.equal(object(), other);
  }

  /** Lets go of the page or the object. */
  void forget() {
    bytes = NO_BYTES;
    inexact = null;
  }
}
