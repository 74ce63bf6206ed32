package dev.weft.io;

import dev.weft.conf.IoSettings;
import dev.weft.core.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the lines of a stream in its raw bytes.
 *
 * <pre>
 * buffer:  | consumed | line |terminator| unread ... | \n + padding
 *          0        start   stop       next        limit
 * </pre>
 *
 * The newline kept at {@code limit} ends every search, so the search loop checks no bound.
 */
final class LineScanner {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private final InputStream in;
  private final byte @Nullable [] delimiter;
  private final int maxLength;
  private final String input;
  private byte[] buffer;
  private long bufferOffset;
  private int start;
  private int stop;
  private int next;
  private int limit;
  private boolean ascii;
  private boolean exhausted;

  /**
   * Starts before the first line.
   *
   * @param offset where the stream is in its file
   * @param delimiter what ends a line, or null for LF, CR and CRLF
   */
  LineScanner(
      InputStream in,
      long offset,
      byte @Nullable [] delimiter,
      int bufferSize,
      int maxLength,
      String input) {
    this.in = in;
    this.bufferOffset = offset;
    this.delimiter = delimiter;
    this.maxLength = maxLength;
    this.input = input;
    this.buffer = new byte[bufferSize + Long.BYTES];
    buffer[0] = '\n';
  }

  static UsageException tooLong(String input, int maxLength) {
    return new UsageException(
        ("%s has a line or record longer than %d bytes. Raise %s, or check that the file is text"
                + " and that its records end as expected.")
            .formatted(input, maxLength, IoSettings.TEXT_MAX_LINE.key()));
  }

  /** Moves to the next line, or returns false if there is none. */
  boolean advance() throws IOException {
    start = next;
    while (!(delimiter == null ? findNewline() : findDelimiter(delimiter))) {
      if (exhausted) {
        stop = limit;
        next = limit;
        break;
      }
      refill();
    }
    if (stop - start > maxLength) {
      throw tooLong(input, maxLength);
    }
    return next > start;
  }

  /** The current line. */
  @SuppressWarnings("deprecation") // This constructor is the only one that just copies.
  String text(TextDecoder decoder) throws IOException {
    return ascii
        ? new String(buffer, 0, start, stop - start)
        : decoder.decode(buffer, start, stop - start);
  }

  /**
   * The offset that decides which split the following line belongs to. For Hadoop that is the last
   * byte of a line ending, but the first of a custom delimiter.
   */
  long boundary() {
    return bufferOffset + (delimiter == null ? next - 1 : stop);
  }

  private boolean findNewline() {
    byte[] bytes = buffer;
    int at = start;
    long seen = 0;
    long hits;
    while (true) {
      long word = (long) WORDS.get(bytes, at);
      seen |= word;
      // XOR turns the wanted byte into zero, and only a zero byte gains its high bit by losing one.
      // The borrow can flag later bytes too, but the first flag is always right.
      long lf = word ^ (ONES * '\n');
      long cr = word ^ (ONES * '\r');
      hits = (((lf - ONES) & ~lf) | ((cr - ONES) & ~cr)) & HIGH_BITS;
      if (hits != 0) {
        break;
      }
      at += Long.BYTES;
    }
    at += Long.numberOfTrailingZeros(hits) >>> 3;
    // The last word reaches past the line, which at worst sends an ASCII line to the decoder.
    ascii = (seen & HIGH_BITS) == 0;
    stop = at;
    next = at + 1;
    if (bytes[at] == '\r') {
      if (next == limit) {
        return exhausted;
      }
      if (bytes[next] == '\n') {
        next++;
      }
    }
    return at < limit;
  }

  private boolean findDelimiter(byte[] wanted) {
    for (int at = start; at <= limit - wanted.length; at++) {
      if (buffer[at] == wanted[0]
          && Arrays.equals(buffer, at, at + wanted.length, wanted, 0, wanted.length)) {
        stop = at;
        next = at + wanted.length;
        return true;
      }
    }
    return false;
  }

  /** Moves the unfinished line to the front and fills the rest, doubling the buffer if need be. */
  private void refill() throws IOException {
    int kept = limit - start;
    int longest = maxLength + (delimiter == null ? 2 : delimiter.length);
    if (kept >= longest) {
      throw tooLong(input, maxLength);
    }
    byte[] old = buffer;
    if (kept == old.length - Long.BYTES) {
      buffer = new byte[(int) Math.min(2L * kept, longest) + Long.BYTES];
    }
    System.arraycopy(old, start, buffer, 0, kept);
    bufferOffset += start;
    start = 0;
    int wanted = buffer.length - Long.BYTES - kept;
    int read = in.readNBytes(buffer, kept, wanted);
    exhausted = read < wanted;
    limit = kept + read;
    buffer[limit] = '\n';
  }
}
