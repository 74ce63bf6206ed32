package dev.weft.benchmarks.mapreduce;

import dev.weft.benchmarks.Answers;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.Reducer;

/** Counts words in one job. Like the Spark program, it writes only the checksum of the counts. */
@SuppressWarnings("SameNameButDifferent") // Mappers and reducers each inherit a Context.
final class WordCount {
  /** A word of about 7 bytes gets a count of 4, and 16 for its place in the sort. */
  private static final int EXPANSION = 5;

  private WordCount() {}

  static String run(Chain chain, Path input)
      throws IOException, InterruptedException, ClassNotFoundException {
    Job job = chain.newJob("wordcount", input, EXPANSION);
    job.setMapperClass(Split.class);
    job.setMapOutputKeyClass(Text.class);
    job.setMapOutputValueClass(IntWritable.class);
    job.setCombinerClass(Add.class);
    job.setReducerClass(Total.class);
    long words = 0;
    long hashes = 0;
    for (String[] part : chain.read(chain.run(job))) {
      words += Long.parseLong(part[0]);
      hashes += Long.parseLong(part[1]);
    }
    return Answers.format(words, hashes);
  }

  private static int sum(Iterable<IntWritable> counts) {
    int sum = 0;
    for (IntWritable count : counts) {
      sum += count.get();
    }
    return sum;
  }

  /** Cuts a line's bytes at each space, without decoding them. */
  static final class Split extends Mapper<LongWritable, Text, Text, IntWritable> {
    private final Text word = new Text();
    private final IntWritable one = new IntWritable(1);

    @Override
    protected void map(LongWritable offset, Text line, Context context)
        throws IOException, InterruptedException {
      byte[] bytes = line.getBytes();
      int length = line.getLength();
      int start = 0;
      for (int at = 0; at <= length; at++) {
        if (at == length || bytes[at] == ' ') {
          word.set(bytes, start, at - start);
          context.write(word, one);
          start = at + 1;
        }
      }
    }
  }

  static final class Add extends Reducer<Text, IntWritable, Text, IntWritable> {
    private final IntWritable total = new IntWritable();

    @Override
    protected void reduce(Text word, Iterable<IntWritable> counts, Context context)
        throws IOException, InterruptedException {
      total.set(sum(counts));
      context.write(word, total);
    }
  }

  /** Writes one line: the number of its words, and the sum of their hashes. */
  static final class Total extends Reducer<Text, IntWritable, LongWritable, LongWritable> {
    private long words;
    private long hashes;

    @Override
    protected void reduce(Text word, Iterable<IntWritable> counts, Context context) {
      words++;
      hashes += Answers.hash(word.toString().hashCode(), sum(counts));
    }

    @Override
    protected void cleanup(Context context) throws IOException, InterruptedException {
      context.write(new LongWritable(words), new LongWritable(hashes));
    }
  }
}
