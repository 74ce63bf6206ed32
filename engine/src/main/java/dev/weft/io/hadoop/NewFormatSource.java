package dev.weft.io.hadoop;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.io.HadoopSetup;
import dev.weft.io.IoContext;
import dev.weft.io.ReadAhead;
import dev.weft.io.listing.HadoopListing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.input.FileSplit;
import org.apache.hadoop.mapreduce.lib.input.InvalidInputException;
import org.apache.hadoop.mapreduce.task.JobContextImpl;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;

/** Reads an {@code InputFormat} of the {@code mapreduce} API. */
final class NewFormatSource<K, V> extends FormatSource<K, V, InputSplit> {
  private static final long serialVersionUID = 1L;

  private final Class<? extends InputFormat<K, V>> format;

  NewFormatSource(HadoopSetup setup, Configuration conf, @Nullable String paths, Class<?> format) {
    super(setup, conf, paths);
    this.format = cast(format.asSubclass(InputFormat.class));
  }

  @Override
  List<Described> describeSplits(JobConf conf) throws IOException, InterruptedException {
    List<Described> splits = new ArrayList<>();
    JobContextImpl job = new JobContextImpl(conf, new JobID(AttemptIds.READING, 0));
    try {
      for (InputSplit split : ReflectionUtils.newInstance(format, conf).getSplits(job)) {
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
      throws IOException, InterruptedException {
    TaskAttemptContext task =
        new TaskAttemptContextImpl(conf, AttemptIds.forReading(conf, context));
    long length = split.getLength();
    RecordReader<K, V> records =
        ReflectionUtils.newInstance(format, conf).createRecordReader(split, task);
    try {
      records.initialize(split, task);
    } catch (IOException | RuntimeException e) {
      try (records) {
        throw e;
      }
    }
    LineGuard.install(records, split);
    return new KeptRecords<>(
        pairs(records, split, length, conf),
        reuse(split, records, conf),
        reuse(split, records, conf));
  }

  private ReadAhead<Tuple2<K, V>> pairs(
      RecordReader<K, V> records, InputSplit split, long length, JobConf conf) {
    return new FormatReader<>(records, format, split, length, conf) {
      @Override
      boolean fetchPair() throws IOException, InterruptedException {
        return records.nextKeyValue()
            && found(Tuples.pair(records.getCurrentKey(), records.getCurrentValue()));
      }

      @Override
      float progress() throws IOException, InterruptedException {
        return records.getProgress();
      }
    };
  }
}
