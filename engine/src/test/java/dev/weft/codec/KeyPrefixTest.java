package dev.weft.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.Keys;
import dev.weft.core.Tuple2;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class KeyPrefixTest {
  private static void check(Object a, Object b) {
    Encoder encoder = new Encoder(CodecTest.codec(Map.of()));
    Bytes bytes = new Bytes(0);
    encoder.writeKey(a, bytes);
    int second = bytes.length;
    encoder.writeKey(b, bytes);
    int family = KeyPrefix.family(bytes.array, 0);
    int byPrefix =
        Long.compareUnsigned(KeyPrefix.of(bytes.array, 0), KeyPrefix.of(bytes.array, second));
    assertThat(family)
        .isNotEqualTo(KeyPrefix.NONE)
        .isEqualTo(KeyPrefix.family(bytes.array, second));
    if (byPrefix != 0 || KeyPrefix.isWhole(family)) {
      assertThat(Integer.signum(byPrefix)).isEqualTo(Integer.signum(Keys.compare(a, b)));
    }
  }

  @Property(seed = "1")
  void ordersNumbers(@ForAll long a, @ForAll long b) {
    check(a, b);
    check((int) a, (int) b);
    check(Double.longBitsToDouble(a), Double.longBitsToDouble(b));
    check(new Tuple2<>(a, 1), new Tuple2<>(b, 0));
  }

  @Property(seed = "2", tries = 5000)
  void ordersTextByCodeUnits(
      @ForAll @Chars({0, 'a', 0xfe, 0xff, 0x100, 0xd800, 0xffff}) @StringLength(max = 10) String a,
      @ForAll @Chars({0, 'a', 0xfe, 0xff, 0x100, 0xd800, 0xffff}) @StringLength(max = 10)
          String b) {
    check(a, b);
    check(a + "z".repeat(200), b);
  }
}
