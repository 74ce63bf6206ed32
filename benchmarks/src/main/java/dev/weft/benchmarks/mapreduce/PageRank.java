package dev.weft.benchmarks.mapreduce;

import dev.weft.benchmarks.Answers;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.Reducer;
import org.apache.hadoop.mapreduce.lib.input.SequenceFileInputFormat;
import org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat;

/** One job that groups the links, and one for each round. The last writes only the checksum. */
@SuppressWarnings("SameNameButDifferent") // Mappers and reducers each inherit a Context.
final class PageRank {
  private static final int ROUNDS = 10;

  /** A stored link of 8 bytes is passed on, and adds a share of 17, and 16 for the sort. */
  private static final int EXPANSION = 5;

  private PageRank() {}

  static String run(Chain chain, Path edges)
      throws IOException, InterruptedException, ClassNotFoundException {
    Job grouping = chain.newJob("links", edges, EXPANSION);
    grouping.setMapperClass(Parse.class);
    grouping.setMapOutputValueClass(LongWritable.class);
    grouping.setReducerClass(Group.class);
    Path pages = chain.run(writingPages(grouping));
    for (int round = 1; round < ROUNDS; round++) {
      Job job = round(chain, round, pages);
      job.setReducerClass(Rank.class);
      pages = chain.run(writingPages(job));
    }
    Job last = round(chain, ROUNDS, pages);
    last.setReducerClass(Total.class);
    long count = 0;
    double total = 0;
    for (String[] part : chain.read(chain.run(last))) {
      count += Long.parseLong(part[0]);
      total += Double.parseDouble(part[1]);
    }
    return Answers.formatRanks(count, total);
  }

  private static Job round(Chain chain, int number, Path pages) throws IOException {
    Job job = chain.newJob("round-" + number, pages, EXPANSION);
    job.setInputFormatClass(SequenceFileInputFormat.class);
    job.setMapperClass(Share.class);
    job.setMapOutputKeyClass(LongWritable.class);
    job.setMapOutputValueClass(Page.class);
    job.setCombinerClass(Add.class);
    return job;
  }

  private static Job writingPages(Job job) {
    job.setOutputFormatClass(SequenceFileOutputFormat.class);
    job.setOutputKeyClass(LongWritable.class);
    job.setOutputValueClass(Page.class);
    return job;
  }

  private static double damp(double shares) {
    return 0.15 + 0.85 * shares;
  }

  static final class Parse extends Mapper<LongWritable, Text, LongWritable, LongWritable> {
    private final LongWritable source = new LongWritable();
    private final LongWritable target = new LongWritable();

    @Override
    protected void map(LongWritable offset, Text line, Context context)
        throws IOException, InterruptedException {
      String edge = line.toString();
      int space = edge.indexOf(' ');
      source.set(Long.parseLong(edge, 0, space, 10));
      target.set(Long.parseLong(edge, space + 1, edge.length(), 10));
      context.write(source, target);
    }
  }

  static final class Group extends Reducer<LongWritable, LongWritable, LongWritable, Page> {
    private final Page page = new Page();

    @Override
    protected void reduce(LongWritable id, Iterable<LongWritable> targets, Context context)
        throws IOException, InterruptedException {
      page.dropLinks();
      for (LongWritable target : targets) {
        page.link(target.get());
      }
      page.setRank(1);
      context.write(id, page);
    }
  }

  /** Deals a page's rank to its targets, and passes its links on to the next round. */
  static final class Share extends Mapper<LongWritable, Page, LongWritable, Page> {
    private final LongWritable target = new LongWritable();
    private final Page share = new Page();

    @Override
    protected void map(LongWritable id, Page page, Context context)
        throws IOException, InterruptedException {
      if (page.isRanked()) {
        share.setRank(page.rank() / page.links());
        for (int i = 0; i < page.links(); i++) {
          target.set(page.target(i));
          context.write(target, share);
        }
      }
      page.dropRank();
      context.write(id, page);
    }
  }

  static final class Add extends Reducer<LongWritable, Page, LongWritable, Page> {
    private final Page page = new Page();

    @Override
    protected void reduce(LongWritable id, Iterable<Page> parts, Context context)
        throws IOException, InterruptedException {
      page.gather(parts);
      context.write(id, page);
    }
  }

  /** Leaves out pages without links, since their rank has no effect on a later round. */
  static final class Rank extends Reducer<LongWritable, Page, LongWritable, Page> {
    private final Page page = new Page();

    @Override
    protected void reduce(LongWritable id, Iterable<Page> parts, Context context)
        throws IOException, InterruptedException {
      page.gather(parts);
      if (page.isRanked()) {
        page.setRank(damp(page.rank()));
      }
      if (page.links() > 0) {
        context.write(id, page);
      }
    }
  }

  /** Writes one line: the number of its ranked pages, and their weighted total. */
  static final class Total extends Reducer<LongWritable, Page, LongWritable, DoubleWritable> {
    private final Page page = new Page();
    private long count;
    private double total;

    @Override
    protected void reduce(LongWritable id, Iterable<Page> parts, Context context) {
      page.gather(parts);
      if (page.isRanked()) {
        count++;
        total += Answers.weigh(id.get(), damp(page.rank()));
      }
    }

    @Override
    protected void cleanup(Context context) throws IOException, InterruptedException {
      context.write(new LongWritable(count), new DoubleWritable(total));
    }
  }
}
