package withscala;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.Dependency;
import org.apache.spark.Partition;
import org.apache.spark.RangePartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;
import scala.collection.Iterator;
import scala.jdk.javaapi.CollectionConverters;
import scala.math.Ordered;
import scala.math.Ordering;
import scala.reflect.ClassTag;

/** A Java program that touches Scala's library. */
public final class Mixed {
  private static final ClassTag<String> TEXT = ClassTag.apply(String.class);

  private record Length(int value) implements Ordered<Length>, Serializable {
    @Override
    public int compare(Length other) {
      return Integer.compare(other.value, value);
    }
  }

  private record Shelf(int index) implements Partition {}

  private static final class Shelves extends RDD<String> {
    Shelves(SparkContext sc) {
      super(sc, CollectionConverters.asScala(List.<Dependency<?>>of()).toSeq(), TEXT);
    }

    @Override
    public Partition[] getPartitions() {
      return new Partition[] {new Shelf(0), new Shelf(1), new Shelf(2)};
    }

    @Override
    public Iterator<String> compute(Partition shelf, TaskContext task) {
      return CollectionConverters.asScala(List.of("x".repeat(shelf.index() + 1)).iterator());
    }
  }

  private Mixed() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = new JavaSparkContext(new SparkConf().setAppName("mixed"))) {
      JavaRDD<String> words = JavaRDD.fromRDD(new Shelves(sc.sc()), TEXT);
      JavaPairRDD<String, Integer> lengths =
          words.mapToPair(word -> new Tuple2<>(word, word.length()));
      System.out.println(words.sortBy(word -> new Length(word.length()), true, 2).collect());
      System.out.println(
          lengths
              .partitionBy(
                  new RangePartitioner<>(3, lengths.rdd(), false, Ordering.String$.MODULE$, TEXT))
              .collect());
      System.out.println(sc.sc().broadcast("shared", TEXT).value() + sc.getConf().getOption("no"));
    }
  }
}
