package dev.weft.io;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Tuple2;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.InputFormat;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.InvalidInputException;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;

/** Reads an {@code InputFormat} of the {@code mapred} API. */
final class OldFormatSource<K, V> extends FormatSource<K, V, InputSplit> {
  private static final long serialVersionUID = 1L;

  private final Class<? extends InputFormat<K, V>> format;
  private final int minPartitions;

  OldFormatSource(
      HadoopSetup setup,
      Configuration conf,
      @Nullable String paths,
      Class<?> format,
      int minPartitions) {
    super(setup, conf, paths);
    this.format = cast(format.asSubclass(InputFormat.class));
    this.minPartitions = minPartitions;
  }

  @Override
  List<Described> describeSplits(JobConf conf) throws IOException {
    List<Described> splits = new ArrayList<>();
    try {
      for (InputSplit split :
          ReflectionUtils.newInstance(format, conf).getSplits(conf, minPartitions)) {
        Path file = split instanceof FileSplit part ? part.getPath() : null;
        splits.add(
            new Described(
                split, split.getLength(), HadoopListing.realHosts(split.getLocations()), file));
      }
    } catch (InvalidInputException e) {
      throw new InvalidInputException(withAdvice(e.getProblems()));
    }
    return splits;
  }

  @Override
  Reader<Tuple2<K, V>> read(InputSplit split, JobConf conf, IoContext context) throws IOException {
    Attempts.forReading(conf, context);
    long length = split.getLength();
    RecordReader<K, V> records =
        ReflectionUtils.newInstance(format, conf).getRecordReader(split, conf, Reporter.NULL);
    // Asked twice, a reader shows whether it makes new objects or hands out the same ones.
    boolean sharesKey = RecordCopier.same(records.createKey(), records.createKey());
    boolean sharesValue = RecordCopier.same(records.createValue(), records.createValue());
    RecordCopier copier = new RecordCopier(conf);
    return new ReadAhead<>() {
      private double progress;

      @Override
      boolean fetch() throws IOException {
        K key = records.createKey();
        V value = records.createValue();
        if (!records.next(key, value)) {
          progress = 1;
          return false;
        }
        return found(
            new Tuple2<>(
                sharesKey ? copier.copy(key) : key, sharesValue ? copier.copy(value) : value));
      }

      @Override
      public long bytesRead() {
        return (long) (progress * length);
      }

      @Override
      void release() throws IOException {
        try (records) {
          progress = progress == 1 ? 1 : records.getProgress();
        }
      }
    };
  }
}
