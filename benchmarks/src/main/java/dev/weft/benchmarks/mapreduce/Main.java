package dev.weft.benchmarks.mapreduce;

import dev.weft.benchmarks.Job;
import dev.weft.benchmarks.ResultFile;
import java.io.IOException;
import java.nio.file.Paths;
import org.apache.hadoop.fs.Path;

/** Runs one job on the cluster whose configuration is on the class path. */
public final class Main {
  private Main() {}

  /** Takes the arguments of the Spark programs. The input alone decides the scale. */
  public static void main(String[] args)
      throws IOException, InterruptedException, ClassNotFoundException {
    if (args.length != 4) {
      throw new IllegalArgumentException("usage: Main JOB SCALE INPUT RESULT_FILE");
    }
    Job job = Job.named(args[0]);
    Path input = new Path(args[2]);
    String checksum;
    try (Chain chain = new Chain(Tuning.configuration())) {
      checksum =
          switch (job) {
            case WORDCOUNT -> WordCount.run(chain, input);
            case PAGERANK -> PageRank.run(chain, input);
            default -> throw new IllegalArgumentException(job + " has no MapReduce program.");
          };
    }
    System.out.println(checksum);
    ResultFile.write(Paths.get(args[3]), checksum);
  }
}
