package dev.weft.codec;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.apache.hadoop.io.Writable;

/** Hadoop's records, apart from the rest so that Hadoop loads only when one appears. */
final class Writables {
  private Writables() {}

  static void write(Object value, Bytes out) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ((Writable) value).write(new DataOutputStream(bytes));
    out.putSized(bytes.toByteArray(), bytes.size());
  }

  static void read(Object blank, byte[] bytes, int from, int length) throws IOException {
    ((Writable) blank)
        .readFields(new DataInputStream(new ByteArrayInputStream(bytes, from, length)));
  }
}
