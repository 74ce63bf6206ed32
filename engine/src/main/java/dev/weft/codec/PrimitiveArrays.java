package dev.weft.codec;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Arrays of primitives: a letter for the type, the length, and the elements in little-endian. */
final class PrimitiveArrays {
  private PrimitiveArrays() {}

  static void write(Object array, Bytes out) {
    char type = array.getClass().getName().charAt(1);
    int length = Array.getLength(array);
    out.putByte(type);
    out.putVarInt(length);
    if (array instanceof byte[] bytes) {
      out.put(bytes, 0, length);
      return;
    }
    long size = (long) length * widthOf(type);
    ByteBuffer target = view(out.reserve(size), out.length, (int) size);
    out.length += (int) size;
    switch (type) {
      case 'I' -> target.asIntBuffer().put((int[]) array);
      case 'J' -> target.asLongBuffer().put((long[]) array);
      case 'D' -> target.asDoubleBuffer().put((double[]) array);
      case 'F' -> target.asFloatBuffer().put((float[]) array);
      case 'S' -> target.asShortBuffer().put((short[]) array);
      case 'C' -> target.asCharBuffer().put((char[]) array);
      default -> {
        for (boolean flag : (boolean[]) array) {
          target.put((byte) (flag ? 1 : 0));
        }
      }
    }
  }

  static Object read(char type, int length, byte[] bytes, int from) {
    if (type == 'B') {
      return Arrays.copyOfRange(bytes, from, from + length);
    }
    ByteBuffer source = view(bytes, from, length * widthOf(type));
    Object array = create(type, length);
    switch (type) {
      case 'I' -> source.asIntBuffer().get((int[]) array);
      case 'J' -> source.asLongBuffer().get((long[]) array);
      case 'D' -> source.asDoubleBuffer().get((double[]) array);
      case 'F' -> source.asFloatBuffer().get((float[]) array);
      case 'S' -> source.asShortBuffer().get((short[]) array);
      case 'C' -> source.asCharBuffer().get((char[]) array);
      default -> {
        for (int i = 0; i < length; i++) {
          ((boolean[]) array)[i] = source.get() != 0;
        }
      }
    }
    return array;
  }

  private static Object create(char type, int length) {
    return switch (type) {
      case 'I' -> new int[length];
      case 'J' -> new long[length];
      case 'D' -> new double[length];
      case 'F' -> new float[length];
      case 'S' -> new short[length];
      case 'C' -> new char[length];
      default -> new boolean[length];
    };
  }

  static int widthOf(char type) {
    return switch (type) {
      case 'B', 'Z' -> 1;
      case 'S', 'C' -> 2;
      case 'I', 'F' -> 4;
      case 'J', 'D' -> 8;
      default -> throw new CorruptDataException("an array has no known type");
    };
  }

  private static ByteBuffer view(byte[] bytes, int from, int size) {
    return ByteBuffer.wrap(bytes, from, size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
