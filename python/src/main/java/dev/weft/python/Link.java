package dev.weft.python;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/**
 * A connection to a Python process. A message is a tag byte, a length of four bytes, and a body.
 * Its other end is {@code pyspark/_link.py}. For one thread; an interrupt closes it.
 */
final class Link implements Closeable {
  static final byte[] EMPTY = {};
  private static final int BUFFER_BYTES = 128 << 10;
  private static final int HEADER_BYTES = 5;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Message(char tag, byte[] body) {}

  private final SocketChannel channel;
  private final ByteBuffer in = ByteBuffer.allocateDirect(BUFFER_BYTES).limit(0);
  private final ByteBuffer out = ByteBuffer.allocateDirect(BUFFER_BYTES);

  Link(SocketChannel channel) {
    this.channel = channel;
  }

  /** The message leaves by the next {@link #receive} at the latest. */
  void send(char tag, byte[] body) throws IOException {
    if (out.remaining() < HEADER_BYTES) {
      flush();
    }
    out.put((byte) tag).putInt(body.length);
    for (int sent = 0; sent < body.length; ) {
      if (!out.hasRemaining()) {
        flush();
      }
      int count = Math.min(out.remaining(), body.length - sent);
      out.put(body, sent, count);
      sent += count;
    }
  }

  private void flush() throws IOException {
    out.flip();
    while (out.hasRemaining()) {
      channel.write(out);
    }
    out.clear();
  }

  Message receive() throws IOException {
    flush();
    fill(HEADER_BYTES);
    char tag = (char) in.get();
    byte[] body = new byte[in.getInt()];
    for (int received = 0; received < body.length; ) {
      fill(1);
      int count = Math.min(in.remaining(), body.length - received);
      in.get(body, received, count);
      received += count;
    }
    return new Message(tag, body);
  }

  private void fill(int least) throws IOException {
    while (in.remaining() < least) {
      int count = channel.read(in.compact());
      in.flip();
      if (count < 0) {
        throw new EOFException("Python has closed the connection");
      }
    }
  }

  /** Whether the other end is there and silent, as it is between two tasks. */
  boolean isIdle() {
    try {
      channel.configureBlocking(false);
      int count = channel.read(in.compact());
      in.flip();
      channel.configureBlocking(true);
      return count == 0;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
