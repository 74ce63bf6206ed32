package dev.weft.history.pages;

import dev.weft.history.model.Metric;
import dev.weft.history.model.Task;
import dev.weft.history.model.Units;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;

/** One thing that is shown of a task, alone or in quantiles. */
record Figure(String label, ToLongFunction<Task> value, LongFunction<String> format) {
  static final List<Figure> ALL =
      List.of(
          new Figure("Duration", Task::duration, Units::duration),
          new Figure("Scheduler delay", Task::schedulerDelay, Units::duration),
          millis("Deserialization", Metric.DESERIALIZE_TIME),
          millis("Run time", Metric.RUN_TIME),
          nanos("CPU time", Metric.CPU_NANOS),
          millis("GC time", Metric.GC_TIME),
          bytes("Peak memory", Metric.PEAK_MEMORY),
          bytes("Input", Metric.INPUT_BYTES),
          count("Input records", Metric.INPUT_RECORDS),
          new Figure("Shuffle read", Task::shuffleReadBytes, Units::bytes),
          bytes("Shuffle read from other executors", Metric.REMOTE_BYTES),
          count("Shuffle records read", Metric.READ_RECORDS),
          millis("Shuffle fetch wait", Metric.FETCH_WAIT_TIME),
          bytes("Shuffle write", Metric.WRITE_BYTES),
          count("Shuffle records written", Metric.WRITE_RECORDS),
          nanos("Shuffle write time", Metric.WRITE_NANOS),
          bytes("Output", Metric.OUTPUT_BYTES),
          count("Output records", Metric.OUTPUT_RECORDS),
          bytes("Spill, in memory", Metric.MEMORY_SPILL),
          bytes("Spill, on disk", Metric.DISK_SPILL),
          bytes("Result", Metric.RESULT_BYTES));

  private static Figure millis(String label, Metric metric) {
    return new Figure(label, task -> task.get(metric), Units::duration);
  }

  private static Figure nanos(String label, Metric metric) {
    return new Figure(label, task -> task.get(metric) / 1_000_000, Units::duration);
  }

  private static Figure bytes(String label, Metric metric) {
    return new Figure(label, task -> task.get(metric), Units::bytes);
  }

  private static Figure count(String label, Metric metric) {
    return new Figure(label, task -> task.get(metric), Units::count);
  }
}
