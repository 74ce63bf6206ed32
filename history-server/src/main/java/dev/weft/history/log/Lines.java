package dev.weft.history.log;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Splits a stream into lines of bytes, without copying or decoding them. */
final class Lines {
  /** A longer line is not worth the heap; it is passed over. */
  static final int MAX_LINE_BYTES = 64 << 20;

  private static final byte[] EVENT_KEY = "{\"Event\":\"".getBytes(StandardCharsets.US_ASCII);

  private final InputStream in;
  byte[] buffer = new byte[1 << 16];
  int start;
  int end;

  /** Whether the current line had its line feed, and was not cut off by the end of the stream. */
  boolean whole;

  private int next;
  private int filled;

  Lines(InputStream in) {
    this.in = in;
  }

  /** Moves to the next line that is not blank. Of an overlong line it gives only the rest. */
  boolean advance() throws IOException {
    while (split()) {
      // Logs that went through an editor begin with a byte-order mark.
      if (end - start >= 3 && buffer[start] == (byte) 0xEF && buffer[start + 2] == (byte) 0xBF) {
        start += 3;
      }
      while (start < end && buffer[start] > 0 && buffer[start] <= ' ') {
        start++;
      }
      if (start < end) {
        return true;
      }
    }
    return false;
  }

  private boolean split() throws IOException {
    start = next;
    for (int at = start; ; ) {
      at = lineFeedFrom(at);
      whole = at < filled;
      int scanned = at - start;
      if (whole || !fill()) {
        end = whole ? at : filled;
        next = whole ? at + 1 : filled;
        return whole || start < end;
      }
      at = scanned == MAX_LINE_BYTES ? 0 : scanned;
    }
  }

  private int lineFeedFrom(int from) {
    byte[] bytes = buffer;
    for (int at = from, limit = filled; at < limit; at++) {
      if (bytes[at] == '\n') {
        return at;
      }
    }
    return filled;
  }

  /** Moves the unfinished line to the front, and reads more behind it. */
  private boolean fill() throws IOException {
    filled -= start;
    if (filled == MAX_LINE_BYTES) {
      filled = 0;
    } else if (filled == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * filled);
    } else if (start > 0) {
      System.arraycopy(buffer, start, buffer, 0, filled);
    }
    start = 0;
    int count = in.read(buffer, filled, buffer.length - filled);
    filled += Math.max(0, count);
    return count >= 0;
  }

  /** The event's name, if the line begins with it, as those that the engines write do. */
  @Nullable String leadingKind() {
    int from = start + EVENT_KEY.length;
    if (from < end && Arrays.equals(buffer, start, from, EVENT_KEY, 0, EVENT_KEY.length)) {
      for (int at = from; at < end; at++) {
        if (buffer[at] == '"') {
          return new String(buffer, from, at - from, StandardCharsets.ISO_8859_1);
        }
      }
    }
    return null;
  }
}
