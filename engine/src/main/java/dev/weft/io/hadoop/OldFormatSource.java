package dev.weft.io.hadoop;

import static dev.weft.core.Unchecked.cast;
import static java.util.Objects.requireNonNull;

import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.core.Unchecked;
import dev.weft.io.HadoopSetup;
import dev.weft.io.IoContext;
import dev.weft.io.ReadAhead;
import dev.weft.io.listing.HadoopListing;
import dev.weft.io.text.BoundedText;
import dev.weft.memory.LongRecords;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.InputFormat;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.InvalidInputException;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.JobConfigurable;
import org.apache.hadoop.mapred.LineRecordReader;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.mapred.SequenceFileRecordReader;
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
  ReadAhead<Tuple2<K, V>> read(InputSplit split, JobConf conf, IoContext context)
      throws IOException {
    AttemptIds.forReading(conf, context);
    long length = split.getLength();
    RecordReader<K, V> records =
        ReflectionUtils.newInstance(format, conf).getRecordReader(split, conf, Reporter.NULL);
    LineGuard.install(records, split);
    // Asked twice, a reader shows whether it makes new objects or hands out the same ones.
    K key = records.createKey();
    V value = records.createValue();
    boolean sharesKey = key == records.createKey();
    boolean sharesValue = value == records.createValue();
    Supplier<K> keys = maker(records, key, records::createKey);
    Supplier<V> values = maker(records, value, records::createValue);
    if (records.getClass() == LineRecordReader.class) {
      V line = cast(new BoundedText(split, LongRecords.HEAP_LIMIT));
      values = () -> line;
      sharesValue = true;
    }
    ReadAhead<Tuple2<K, V>> pairs = pairs(records, keys, values, split, length, conf);
    return sharesKey || sharesValue
        ? new KeptRecords<>(
            pairs,
            sharesKey ? reuse(split, records, conf) : null,
            sharesValue ? reuse(split, records, conf) : null)
        : pairs;
  }

  /** The reader of sequence files looks up several classes for each object that it makes. */
  private static <T> Supplier<T> maker(RecordReader<?, ?> records, T sample, Supplier<T> usual) {
    if (!(records instanceof SequenceRecords
            || records.getClass() == SequenceFileRecordReader.class)
        || sample instanceof Configurable
        || sample instanceof JobConfigurable) {
      return usual;
    }
    try {
      Constructor<T> constructor = cast(requireNonNull(sample).getClass().getDeclaredConstructor());
      constructor.setAccessible(true);
      return () -> {
        try {
          return constructor.newInstance();
        } catch (ReflectiveOperationException e) {
          throw Unchecked.rethrow(e);
        }
      };
    } catch (NoSuchMethodException e) {
      return usual;
    }
  }

  private ReadAhead<Tuple2<K, V>> pairs(
      RecordReader<K, V> records,
      Supplier<K> keys,
      Supplier<V> values,
      InputSplit split,
      long length,
      JobConf conf) {
    return new FormatReader<>(records, format, split, length, conf) {
      @Override
      boolean fetchPair() throws IOException {
        K key = keys.get();
        V value = values.get();
        return records.next(key, value) && found(Tuples.pair(key, value));
      }

      @Override
      float progress() throws IOException {
        return records.getProgress();
      }
    };
  }
}
