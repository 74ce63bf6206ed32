package dev.weft.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.PushbackInputStream;
import org.jspecify.annotations.Nullable;

/** An open file: decompressed, with a count of the stored bytes read, and errors that name it. */
final class FileContent extends InputStream {
  private final String path;
  private final Counter stored;
  private final PushbackInputStream in;

  /** Only a file that is not compressed can be opened past its start. */
  FileContent(InputFile file, long offset, HadoopSnapshot hadoop) throws IOException {
    path = file.path;
    stored = new Counter(file.open(offset, hadoop));
    try {
      InputStream content = file.length == 0 ? stored : file.decompress(stored, hadoop);
      in = new PushbackInputStream(content, ByteOrderMark.LONGEST);
    } catch (IOException e) {
      stored.close();
      throw named(e);
    }
  }

  /**
   * Reads past the byte-order mark, if there is one, and returns it. Closes the file on failure.
   */
  @Nullable ByteOrderMark readMark() throws IOException {
    try {
      byte[] head = readNBytes(ByteOrderMark.LONGEST);
      ByteOrderMark mark = ByteOrderMark.of(head);
      int length = mark == null ? 0 : mark.length();
      in.unread(head, length, head.length - length);
      return mark;
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  long storedBytesRead() {
    return stored.count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      return in.read(bytes, offset, length);
    } catch (IOException e) {
      throw named(e);
    }
  }

  private IOException named(IOException e) {
    return e instanceof InterruptedIOException
        ? e
        : new IOException("Cannot read " + path + ": " + e.getMessage(), e);
  }

  @Override
  public void close() throws IOException {
    try (stored) {
      in.close();
    }
  }

  private static final class Counter extends InputStream {
    private final InputStream in;
    long count;

    Counter(InputStream in) {
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      int value = in.read();
      count += value < 0 ? 0 : 1;
      return value;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int read = in.read(bytes, offset, length);
      count += Math.max(0, read);
      return read;
    }

    @Override
    public int available() throws IOException {
      return in.available();
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
