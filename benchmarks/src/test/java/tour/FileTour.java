package tour;

import static tour.Tour.exact;
import static tour.Tour.show;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.compress.BZip2Codec;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.SequenceFileOutputFormat;
import org.apache.hadoop.mapred.TextInputFormat;
import org.apache.hadoop.mapreduce.lib.input.KeyValueTextInputFormat;
import org.apache.hadoop.mapreduce.lib.output.TextOutputFormat;
import org.apache.spark.api.java.JavaHadoopRDD;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.Optional;
import scala.Tuple2;
import scala.Tuple3;

/** Files, including those that the other engine wrote. */
final class FileTour {
  static final class Bolt implements Serializable {
    final Tuple2<String, Double> cloth;

    Bolt(Tuple2<String, Double> cloth) {
      this.cloth = cloth;
    }

    @Override
    public String toString() {
      return "bolt " + cloth;
    }
  }

  private FileTour() {}

  static void write(JavaSparkContext sc, String directory) {
    JavaRDD<Integer> five = sc.parallelize(Tour.upTo(5), 2);
    JavaPairRDD<IntWritable, Text> writables =
        five.mapToPair(n -> new Tuple2<>(new IntWritable(n), new Text("线 " + n)));
    five.map(n -> new Tuple3<>(n, Optional.of("o"), new Bolt(new Tuple2<>("linen", n / 2.0))))
        .saveAsObjectFile(directory + "/objects");
    five.saveAsTextFile(directory + "/text");
    five.saveAsTextFile(directory + "/bzip2", BZip2Codec.class);
    writables.saveAsHadoopFile(
        directory + "/sequence", IntWritable.class, Text.class, SequenceFileOutputFormat.class);
    writables.saveAsNewAPIHadoopFile(
        directory + "/pairs", IntWritable.class, Text.class, TextOutputFormat.class);
  }

  /** Names each part, since the order of a directory's listing is the file system's. */
  private static String parts(String directory, String prefix, String suffix) {
    return directory + "/" + prefix + "00000" + suffix + "," + directory + "/" + prefix + "00001"
        + suffix;
  }

  static void read(JavaSparkContext sc, String own, String other) {
    exact("objectFile", sc.objectFile(parts(other + "/objects", "part-", "")));
    exact(
        "sequenceFile",
        sc.sequenceFile(parts(other + "/sequence", "part-", ""), IntWritable.class, Text.class));
    exact("textFile", sc.textFile(parts(other + "/text", "part-", ""), 5));
    exact("bzip2", sc.textFile(parts(other + "/bzip2", "part-", ".bz2"), 1));
    exact(
        "newAPIHadoopFile",
        sc.newAPIHadoopFile(
            parts(other + "/pairs", "part-r-", ""),
            KeyValueTextInputFormat.class,
            Text.class,
            Text.class,
            new Configuration()));
    JavaPairRDD<LongWritable, Text> lines =
        sc.hadoopFile(
            parts(other + "/text", "part-", ""),
            TextInputFormat.class,
            LongWritable.class,
            Text.class,
            1);
    exact(
        "input splits",
        ((JavaHadoopRDD<LongWritable, Text>) lines)
            .mapPartitionsWithInputSplit(
                (split, records) ->
                    List.of(((FileSplit) split).getPath().getName() + records.next()).iterator(),
                false));
    show(
        "wholeTextFiles",
        () ->
            PairTour.sorted(
                sc.wholeTextFiles(other + "/text")
                    .map(file -> file._1().replaceAll(".*/", "") + file._2().replace('\n', ' '))
                    .collect()));
    show(
        "binaryFiles",
        () ->
            PairTour.sorted(
                sc.binaryFiles(other + "/text").map(file -> file._2().toArray().length).collect()));
    show(
        "binaryRecords", () -> sc.binaryRecords(other + "/text/part-00001", 2).collect().toArray());
    show(
        "saved names", () -> PairTour.sorted(Arrays.asList(Path.of(own, "pairs").toFile().list())));
    show("missing input", () -> sc.textFile(own + "/absent").count());
    show(
        "existing output",
        () -> {
          try {
            sc.emptyRDD().saveAsTextFile(own + "/text");
            return "saved";
          } catch (Exception e) {
            return e.getClass().getName();
          }
        });
  }
}
