package dev.weft.rpc;

import dev.weft.conf.NetworkSettings;
import dev.weft.rpc.Wire.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.stream.ChunkedInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * One frame on its way out. Netty takes it a slice at a time, as the socket drains, so that direct
 * memory does not grow with the size of a message.
 *
 * <pre>
 * | length of Frame: 4 | ~length: 4 | CRC32C of Frame: 4 | Frame | payload | payload ...
 * </pre>
 */
final class OutgoingFrame implements ChunkedInput<ByteBuf> {
  static final int PREFIX_BYTES = 12;
  static final int MAX_FRAME_BYTES = 16 << 20;
  private static final int SLICE_BYTES = 128 << 10;

  private final Deque<ByteBuffer> parts = new ArrayDeque<>();
  private final long length;
  private long written;

  /** Throws if the receiver would refuse it. */
  OutgoingFrame(Frame.Builder frame, List<byte[]> payloads, long maxPayloadBytes)
      throws IOException {
    long payloadBytes = 0;
    for (byte[] payload : payloads) {
      frame.addPayloadSizes(payload.length);
      parts.add(ByteBuffer.wrap(payload));
      payloadBytes += payload.length;
    }
    checkPayloadSize(payloadBytes, maxPayloadBytes);
    byte[] bytes = frame.setPayloadChecksum(checksum(payloads)).build().toByteArray();
    checkFrameSize(bytes.length);
    parts.addFirst(ByteBuffer.wrap(bytes));
    parts.addFirst(
        ByteBuffer.allocate(PREFIX_BYTES)
            .putInt(bytes.length)
            .putInt(~bytes.length)
            .putInt(checksum(List.of(bytes)))
            .flip());
    length = PREFIX_BYTES + bytes.length + payloadBytes;
  }

  static void checkFrameSize(long bytes) throws IOException {
    if (bytes > MAX_FRAME_BYTES) {
      throw new IOException(
          "a control message of " + bytes + " bytes is over the fixed limit of " + MAX_FRAME_BYTES);
    }
  }

  static void checkPayloadSize(long bytes, long most) throws IOException {
    if (bytes > most) {
      throw new IOException(
          "a message of "
              + bytes
              + " bytes is over the limit of "
              + most
              + ". Raise "
              + NetworkSettings.MAX_MESSAGE_SIZE.key()
              + " (at most 2047m), or use more partitions");
    }
  }

  static int checksum(List<byte[]> parts) {
    CRC32C crc = new CRC32C();
    for (byte[] part : parts) {
      crc.update(part);
    }
    return (int) crc.getValue();
  }

  @Override
  public ByteBuf readChunk(ByteBufAllocator allocator) {
    int size = (int) Math.min(SLICE_BYTES, length - written);
    ByteBuf slice = allocator.ioBuffer(size, size);
    while (slice.isWritable()) {
      ByteBuffer part = parts.element();
      int count = Math.min(part.remaining(), slice.writableBytes());
      slice.writeBytes(part.array(), part.arrayOffset() + part.position(), count);
      if (!part.position(part.position() + count).hasRemaining()) {
        parts.remove();
      }
    }
    written += size;
    return slice;
  }

  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // Netty demands this overload, and never calls it.
  @Override
  public ByteBuf readChunk(ChannelHandlerContext context) {
    return readChunk(context.alloc());
  }

  @Override
  public boolean isEndOfInput() {
    return written == length;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public long progress() {
    return written;
  }

  @Override
  public void close() {
    parts.clear();
  }
}
