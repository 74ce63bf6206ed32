package dev.weft.codec;

/**
 * The first byte of every encoded value. A value needs nothing before it to be read, so operators
 * move records about as bytes. No tag is 0. Checkpoints store these numbers: never change one.
 */
final class Tag {
  static final int NULL = 1;
  static final int FALSE = 2;
  static final int TRUE = 3;
  static final int BYTE = 4;
  static final int SHORT = 5;
  static final int CHAR = 6;
  static final int FLOAT = 7;
  static final int DOUBLE = 8;

  /** Plus the number of bytes, 0 to 4, of the zigzagged value that follows. */
  static final int INT = 9;

  /** Plus the number of bytes, 0 to 8, of the zigzagged value that follows. */
  static final int LONG = 14;

  /** Plus the arity, less 2. */
  static final int TUPLE = 23;

  static final int LATIN1 = 31;
  static final int UTF16 = 32;
  static final int OPTIONAL = 33;

  /** The index of an object met earlier in the same value. */
  static final int REFERENCE = 34;

  /** The index of an object that stays on the heap of the task that wrote it. */
  static final int PINNED = 35;

  static final int PRIMITIVE_ARRAY = 36;
  static final int OBJECT_ARRAY = 37;
  static final int CONTAINER = 38;

  /** An 8-byte {@link Shape#id}, then an enum's name, or the fields, or a Writable's bytes. */
  static final int SHAPED = 39;

  /** A length, and then what Kryo wrote. */
  static final int KRYO = 40;

  /** A length, and then a stream of Java serialization. */
  static final int JAVA = 41;

  /** As {@link #JAVA}, with only the names of the classes. It is never stored. */
  static final int COMPACT_JAVA = 42;

  /** Gives the next number to the tuple, record, wrapper or string that follows. */
  static final int SHARED = 43;

  /** A {@link JdkValue}'s code, and then its parts. */
  static final int JDK_VALUE = 44;

  /** A {@link Wrapper}'s code, and then what it wraps. */
  static final int WRAPPER = 45;

  /** In the place of a pair's value: the whole pair, because its halves share objects. */
  static final int WITH_KEY = 46;

  /** In the place of a record: an array of records, which may share objects. */
  static final int BATCH = 47;

  /** The {@link Shape#nameId} of one of Scala's collections or objects, and then its contents. */
  static final int COMPOSITE = 48;

  /** Plus the length, 0 to 127, of the Latin-1 text that follows. */
  static final int SHORT_LATIN1 = 128;

  private Tag() {}
}
