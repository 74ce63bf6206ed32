package dev.weft.io.save;

import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.io.IoContext;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.io.NullWritable;

/** Turns each batch of records into one value of a Hadoop file that has no keys. */
record EncodedSink<T, V>(Sink<Tuple2<NullWritable, V>> file, int batchSize, Encoder<T, V> encoder)
    implements Sink<T> {

  interface Encoder<T, V> extends Serializable {
    V encode(List<T> batch) throws IOException;
  }

  @Override
  public void begin(int jobId) throws IOException {
    file.begin(jobId);
  }

  @Override
  public Writer<T> open(IoContext context) throws IOException {
    Writer<Tuple2<NullWritable, V>> values = file.open(context);
    List<T> batch = new ArrayList<>();
    return new Writer<>() {
      @Override
      public void write(T record) throws IOException {
        batch.add(record);
        if (batch.size() == batchSize) {
          flush();
        }
      }

      private void flush() throws IOException {
        values.write(Tuples.pair(NullWritable.get(), encoder.encode(batch)));
        batch.clear();
      }

      @Override
      public long finish() throws IOException {
        if (!batch.isEmpty()) {
          flush();
        }
        return values.finish();
      }

      @Override
      public Receipt commit() throws IOException {
        return values.commit();
      }

      @Override
      public void abort() throws IOException {
        values.abort();
      }
    };
  }

  @Override
  public void commit(List<Receipt> receipts) throws IOException {
    file.commit(receipts);
  }

  @Override
  public Exception explain(Exception failure) {
    return file.explain(failure);
  }

  @Override
  public void abort() throws IOException {
    file.abort();
  }
}
