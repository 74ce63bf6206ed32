package dev.weft.io;

import dev.weft.core.Tuple2;
import dev.weft.core.Unchecked;
import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.OutputFormat;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** One attempt at one partition of a {@link FormatSink}. */
final class FormatWriter<K, V> implements Sink.Writer<Tuple2<K, V>> {
  private final TaskAttemptContext task;
  private final OutputCommitter committer;
  private final RecordWriter<K, V> records;
  private final long writtenBefore = writtenByThisThread();
  private boolean closed;

  FormatWriter(OutputFormat<K, V> format, TaskAttemptContext task) throws IOException {
    this.task = task;
    try {
      committer = format.getOutputCommitter(task);
      committer.setupTask(task);
      records = format.getRecordWriter(task);
    } catch (InterruptedException e) {
      throw Unchecked.rethrow(e);
    }
  }

  @Override
  public void write(Tuple2<K, V> record) throws IOException {
    try {
      records.write(record._1, record._2);
    } catch (InterruptedException e) {
      throw Unchecked.rethrow(e);
    }
  }

  @Override
  public long finish() throws IOException {
    close();
    return writtenByThisThread() - writtenBefore;
  }

  @Override
  public void commit() throws IOException {
    if (committer.needsTaskCommit(task)) {
      committer.commitTask(task);
    }
  }

  @Override
  public void abort() throws IOException {
    try {
      close();
    } finally {
      committer.abortTask(task);
    }
  }

  private void close() throws IOException {
    if (!closed) {
      closed = true;
      try {
        records.close(task);
      } catch (InterruptedException e) {
        throw Unchecked.rethrow(e);
      }
    }
  }

  @SuppressWarnings("deprecation") // Its successor has no figures by thread.
  private static long writtenByThisThread() {
    long bytes = 0;
    for (FileSystem.Statistics statistics : FileSystem.getAllStatistics()) {
      bytes += statistics.getThreadStatistics().getBytesWritten();
    }
    return bytes;
  }
}
