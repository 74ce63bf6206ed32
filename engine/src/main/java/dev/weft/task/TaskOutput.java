package dev.weft.task;

import static dev.weft.core.Unchecked.cast;

import dev.weft.codec.RecordWriter;
import dev.weft.core.Partitioner;
import dev.weft.function.Function;
import dev.weft.memory.Footprint;
import dev.weft.shuffle.MapOutput;
import dev.weft.shuffle.ShuffleWriter;
import java.io.IOException;
import java.io.NotSerializableException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends a task's records where they go: into a shuffle, or back to the driver. */
final class TaskOutput {
  /** Below this, a result's size on the driver's heap is not worth measuring. */
  private static final long MEASURED_FROM = 1 << 20;

  /** A result that cannot reach the driver, however often the task is tried. */
  static final class Unreturnable extends Exception {
    private static final long serialVersionUID = 1L;

    Unreturnable(String reason, @Nullable Throwable cause) {
      super(reason, cause);
    }
  }

  private TaskOutput() {}

  /** Returns the outcome but for the accumulators, to which listeners may still add. */
  static Function<Report.Updates, Report.Outcome> write(
      StageWork work, Scope scope, RunningTask task, Services services) throws Exception {
    Iterator<Object> records = work.records(task.partitionId(), scope);
    Partitioner partitioner = work.partitioner();
    try {
      if (partitioner == null) {
        return returned(records, scope, task.stage.maxResultBytes());
      }
      ShuffleWriter writer = new ShuffleWriter(partitioner, services.shuffles, scope);
      writer.writeAll(cast(records));
      MapOutput output = writer.commit(work.shuffleId(), task.taskAttemptId());
      return updates -> new Report.Wrote(output, updates);
    } catch (NotSerializableException e) {
      throw new Unreturnable("had a not serializable result: " + e.getMessage(), e);
    }
  }

  private static Function<Report.Updates, Report.Outcome> returned(
      Iterator<Object> records, Scope scope, long maxBytes) throws IOException {
    List<byte[]> frames = new ArrayList<>();
    RecordWriter writer = new RecordWriter(scope.codec(), frames::add);
    double heapPerByte = 0;
    int samples = 0;
    // Once past the limit there is no use in going on: the driver refuses it by its size.
    while (writer.rawBytes() <= maxBytes && records.hasNext()) {
      Object record = records.next();
      long before = writer.rawBytes();
      writer.write(record);
      if (writer.rawBytes() / MEASURED_FROM > before / MEASURED_FROM) {
        scope.checkKilled();
        heapPerByte += (Footprint.ofCopy(record) + 4.0) / (writer.rawBytes() - before);
        samples++;
      }
    }
    writer.finish();
    long rawBytes = writer.rawBytes();
    long heapBytes = samples == 0 ? rawBytes : (long) (rawBytes * heapPerByte / samples);
    if (rawBytes > maxBytes) {
      frames.clear();
    }
    scope.metrics().resultBytes = frames.stream().mapToLong(frame -> frame.length).sum();
    return updates -> new Report.Returned(frames, rawBytes, heapBytes, updates);
  }
}
