package dev.weft.io;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The first bytes by which a text file declares its charset. */
enum ByteOrderMark {
  // Ahead of UTF-16LE, whose mark is the start of this one.
  UTF_32LE("UTF-32LE", "\377\376\0\0"),
  UTF_32BE("UTF-32BE", "\0\0\376\377"),
  UTF_16LE("UTF-16LE", "\377\376"),
  UTF_16BE("UTF-16BE", "\376\377"),
  UTF_8("UTF-8", "\357\273\277");

  static final int LONGEST = 4;

  private final String charset;
  private final String bytes;

  ByteOrderMark(String charset, String bytes) {
    this.charset = charset;
    this.bytes = bytes;
  }

  static @Nullable ByteOrderMark of(byte[] head) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    for (ByteOrderMark mark : values()) {
      if (start.startsWith(mark.bytes)) {
        return mark;
      }
    }
    return null;
  }

  int length() {
    return bytes.length();
  }

  Charset charset() {
    return Charset.forName(charset);
  }
}
