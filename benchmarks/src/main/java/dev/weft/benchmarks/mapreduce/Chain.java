package dev.weft.benchmarks.mapreduce;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;

/** Runs jobs one after another, with their outputs in a directory that closing deletes. */
final class Chain implements Closeable {
  private final Configuration conf;
  private final FileSystem files;
  private final Path directory = new Path("/tmp/mapreduce-" + UUID.randomUUID());

  Chain(Configuration conf) throws IOException {
    this.conf = conf;
    files = FileSystem.get(conf);
  }

  /**
   * A job whose maps are equal in size and fill whole waves, and are as few as can each sort their
   * output at once.
   *
   * @param expansion the bytes of sort buffer that a byte of input may need
   */
  Job newJob(String name, Path input, int expansion) throws IOException {
    Job job = Job.getInstance(conf, name);
    job.setJarByClass(Chain.class);
    FileInputFormat.addInputPath(job, input);
    FileOutputFormat.setOutputPath(job, new Path(directory, name));
    long bytes = files.getContentSummary(input).getLength();
    long waves = 1 + bytes / (Tuning.TASKS_AT_ONCE * files.getDefaultBlockSize(input));
    long split = 1 + bytes / (Tuning.TASKS_AT_ONCE * waves);
    FileInputFormat.setMaxInputSplitSize(job, split);
    job.getConfiguration().setLong("mapreduce.task.io.sort.mb", 16 + ((split * expansion) >> 20));
    return job;
  }

  /** Returns the directory of the job's output. */
  Path run(Job job) throws IOException, InterruptedException, ClassNotFoundException {
    long started = System.nanoTime();
    if (!job.waitForCompletion(false)) {
      throw new IOException(job.getJobName() + " failed: " + job.getStatus().getFailureInfo());
    }
    System.out.printf(
        Locale.ROOT, "%s: %.1f s%n", job.getJobName(), (System.nanoTime() - started) / 1e9);
    return FileOutputFormat.getOutputPath(job);
  }

  /** The key and the value in each line of a job's text output. */
  List<String[]> read(Path output) throws IOException {
    List<String[]> pairs = new ArrayList<>();
    for (FileStatus part : files.globStatus(new Path(output, "part-*"))) {
      try (BufferedReader in =
          new BufferedReader(
              new InputStreamReader(files.open(part.getPath()), StandardCharsets.UTF_8))) {
        in.lines().forEach(line -> pairs.add(line.split("\t", -1)));
      }
    }
    return pairs;
  }

  @Override
  public void close() throws IOException {
    files.delete(directory, true);
  }
}
