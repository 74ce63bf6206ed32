package dev.weft.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A class must be written and read alike before and after it has become common. */
class FieldAccessTest {
  static class Base implements Serializable {
    private final short small;

    Base(int n) {
      small = (short) n;
    }
  }

  static final class Row extends Base {
    final long aLong;
    final int anInt;
    final double aDouble;
    final boolean flag;
    final Long boxed;
    final String text;
    final int[] array;
    final Point point;
    Row self;

    Row(int n) {
      super(n);
      aLong = Long.MIN_VALUE >> (n % 64);
      anInt = Integer.MAX_VALUE >> (n % 32);
      aDouble = n % 5 == 0 ? -0.0 : n / 3.0;
      flag = n % 2 == 0;
      boxed = n % 3 == 0 ? null : (Long) (long) n;
      text = Arrays.asList(null, "", "déjà", "经纬", "x".repeat(127), "y".repeat(128)).get(n % 6);
      array = new int[] {n};
      point = new Point(n, text);
      self = this;
    }
  }

  record Point(int x, String name) implements Serializable {}

  private final Codec common = CodecTest.codec(Map.of());

  @BeforeEach
  void useOften() {
    Encoder encoder = new Encoder(common);
    Decoder decoder = new Decoder(common);
    Bytes bytes = new Bytes(0);
    for (int i = 0; i < FieldAccess.REFLECTED_USES; i++) {
      bytes.length = 0;
      encoder.write(new Row(i), bytes);
      decoder.read(bytes.array, 0, bytes.length);
    }
  }

  @Test
  void keepsTheBytesAndTheValues() {
    Codec rare = CodecTest.codec(Map.of());
    for (int n = 0; n < 200; n++) {
      Row row = new Row(n);
      byte[] bytes = common.toBytes(row);
      assertThat(bytes).isEqualTo(rare.toBytes(row));
      Row copy = common.fromBytes(bytes);
      assertThat(copy).usingRecursiveComparison().isEqualTo(row);
      assertThat(copy.self).isSameAs(copy);
    }
  }

  @Test
  void refusesEveryRecordThatIsCutShort() {
    Bytes bytes = new Bytes(0);
    new Encoder(common).write(new Row(2), bytes);
    for (int length = 1; length < bytes.length; length++) {
      byte[] cut = Arrays.copyOf(bytes.array, length);
      assertThatThrownBy(() -> new Decoder(common).read(cut, 0, cut.length))
          .isInstanceOf(CorruptDataException.class);
    }
  }

  @Test
  void refusesAFieldOfAnotherType() {
    Bytes bytes = new Bytes(0);
    new Encoder(common).write(new Row(2), bytes);
    bytes.array[1 + Long.BYTES] = Tag.NULL;
    assertThatThrownBy(() -> new Decoder(common).read(bytes.array, 0, bytes.length))
        .isInstanceOf(CorruptDataException.class);
  }
}
