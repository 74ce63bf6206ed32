package dev.weft.python;

import dev.weft.core.Unchecked;
import dev.weft.operations.BoundNode;
import dev.weft.operations.Mapping;
import dev.weft.operator.Lookahead;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import net.razorvine.pickle.Unpickler;

/**
 * What the engine takes for one record of a Python RDD. See {@code pyspark/_batches.py}.
 *
 * <pre>
 * | a pickle of several records | their number: 4 bytes | their shuffle partition: 4 bytes |
 * </pre>
 */
final class Batch {
  private static final int TRAILER_BYTES = 8;
  private static final int TARGET_BYTES = 64 << 10;

  private Batch() {}

  static int records(byte[] batch) {
    return ByteBuffer.wrap(batch).getInt(batch.length - TRAILER_BYTES);
  }

  static int partition(byte[] batch) {
    return ByteBuffer.wrap(batch).getInt(batch.length - Integer.BYTES);
  }

  /** The number of records is left at 0: only a worker's own batches are counted. */
  static byte[] ofPickle(byte[] pickle) {
    return Arrays.copyOf(pickle, pickle.length + TRAILER_BYTES);
  }

  static byte[] pickleOf(byte[] batch) {
    return Arrays.copyOf(batch, batch.length - TRAILER_BYTES);
  }

  /** Java's records as Python's. */
  static <T> BoundNode<byte[]> packed(BoundNode<T> rdd) {
    return Mapping.partitions(rdd, Batch::pack, false);
  }

  private static Iterator<byte[]> pack(Iterator<?> records) {
    PickleWriter writer = new PickleWriter();
    return new Lookahead<>() {
      @Override
      protected boolean advance() {
        if (!records.hasNext()) {
          return false;
        }
        writer.beginList();
        while (writer.size() < TARGET_BYTES && records.hasNext()) {
          writer.write(records.next());
        }
        writer.endList();
        return emit(writer.finish(TRAILER_BYTES));
      }
    };
  }

  /** Python's records as Java's. They must be of built-in types. */
  static <T> BoundNode<T> unpacked(BoundNode<byte[]> rdd) {
    return rdd.flatMap(batch -> Batch.<List<T>>loads(batch).iterator());
  }

  @SuppressWarnings("TypeParameterUnusedInFormals") // Python's side knows the type.
  static <T> T loads(byte[] pickle) throws IOException {
    return Unchecked.cast(new Unpickler().loads(pickle));
  }
}
