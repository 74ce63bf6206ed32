package dev.weft.io;

import static java.util.Objects.requireNonNull;

import dev.weft.conf.IoSettings;
import dev.weft.core.Tuple2;
import dev.weft.core.Unchecked;
import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.FileAlreadyExistsException;
import org.apache.hadoop.mapred.FileOutputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.TaskAttemptID;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.OutputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/** Writes pairs through a Hadoop {@code OutputFormat} and its committer. */
final class FormatSink<K, V> implements Sink<Tuple2<K, V>> {
  private static final long serialVersionUID = 1L;

  private final OutputApi api;
  private final boolean validate;
  private final String trackerId = Long.toString(System.currentTimeMillis());
  private HadoopSnapshot hadoop;
  private int jobId;
  private transient @Nullable Begun begun;

  /** The driver's side of a job, with the output directory if this job is what creates it. */
  private record Begun(JobContext job, OutputCommitter committer, @Nullable Path created) {}

  FormatSink(HadoopSetup setup, JobConf conf, OutputApi api) {
    this.api = api;
    this.validate = setup.settings().get(IoSettings.VALIDATE_OUTPUT);
    this.hadoop = Configurations.snapshot(conf, setup.loader());
  }

  @Override
  public void begin(int jobId) throws IOException {
    this.jobId = jobId;
    JobConf conf = Configurations.restore(hadoop);
    conf.getCredentials().mergeAll(UserGroupInformation.getCurrentUser().getCredentials());
    // Hadoop's default, 2, moves each task's files into place before the job has succeeded.
    Configurations.setUnlessChosen(
        conf, FileOutputCommitter.FILEOUTPUTCOMMITTER_ALGORITHM_VERSION, "1");
    Path output = FileOutputFormat.getOutputPath(conf);
    if (output != null) {
      output = output.getFileSystem(conf).makeQualified(output);
      conf.set(org.apache.hadoop.mapreduce.lib.output.FileOutputFormat.OUTDIR, output.toString());
    }
    TaskAttemptID id = identify(conf, 0, 0);
    JobContext job = api.job(conf, id);
    OutputFormat<K, V> format = api.format(conf);
    try {
      if (validate) {
        check(format, job);
      }
      boolean creates = output != null && !output.getFileSystem(conf).exists(output);
      OutputCommitter committer = format.getOutputCommitter(api.task(conf, id));
      begun = new Begun(job, committer, creates ? output : null);
      committer.setupJob(job);
    } catch (InterruptedException e) {
      throw Unchecked.rethrow(e);
    }
    // Some committers leave notes for their tasks in the configuration.
    hadoop = Configurations.snapshot(job.getConfiguration(), hadoop.loader());
  }

  private static void check(OutputFormat<?, ?> format, JobContext job)
      throws IOException, InterruptedException {
    try {
      format.checkOutputSpecs(job);
    } catch (FileAlreadyExistsException e) {
      throw new FileAlreadyExistsException(
          e.getMessage() + ". Nothing was overwritten: delete it, or save to another path.");
    }
  }

  private TaskAttemptID identify(JobConf conf, int partition, int attempt) {
    return Attempts.identify(
        conf, new TaskAttemptID(trackerId, jobId, api.taskType, partition, attempt));
  }

  @Override
  public Writer<Tuple2<K, V>> open(IoContext context) throws IOException {
    JobConf conf = Configurations.restore(hadoop, context.classLoader());
    TaskAttemptID id = identify(conf, context.partition(), Attempts.numberOf(context));
    return new FormatWriter<>(api.<K, V>format(conf), api.task(conf, id));
  }

  @Override
  public void commit() throws IOException {
    Begun job = requireNonNull(begun);
    job.committer.commitJob(job.job);
  }

  @Override
  public void abort() throws IOException {
    if (begun == null) {
      return;
    }
    begun.committer.abortJob(begun.job, JobStatus.State.FAILED);
    // The committer leaves the directory, which would refuse the next try, and with it whatever a
    // failed commit had moved there. A success marker means that another job has finished in it.
    Path created = begun.created;
    if (created != null) {
      FileSystem fs = created.getFileSystem(begun.job.getConfiguration());
      if (!fs.exists(new Path(created, FileOutputCommitter.SUCCEEDED_FILE_NAME))) {
        fs.delete(created, true);
      }
    }
  }
}
