package scalatour

import java.io.{File, FileOutputStream}
import java.util.zip.{ZipEntry, ZipOutputStream}

import scala.annotation.nowarn

import org.apache.hadoop.io.compress.GzipCodec
import org.apache.hadoop.io.{IntWritable, LongWritable, Text}
import org.apache.hadoop.mapred.{FileSplit, TextInputFormat, TextOutputFormat}
import org.apache.hadoop.mapreduce.lib.{input, output}
import org.apache.spark.rdd.{HadoopRDD, JdbcRDD}
import org.apache.spark.{SparkContext, SparkFiles}

/** Writes files into one directory, and reads those of another engine if there is one. */
final class Files(sc: SparkContext, own: String, others: Option[String]) extends Part {
  private val pairs = sc.parallelize(Seq("a" -> 1, "b" -> 2, "é" -> 3), 2)

  override def run(): Unit = {
    write()
    read(others.getOrElse(own))
    show("archive") {
      val zip = new ZipOutputStream(new FileOutputStream(s"$own/texts.zip"))
      zip.putNextEntry(new ZipEntry("inner/a.txt"))
      zip.write("packed".getBytes)
      zip.close()
      sc.addArchive(s"$own/texts.zip#texts")
      pairs.map(_ => new File(SparkFiles.get("texts"), "inner/a.txt").length).collect()
    }
    show("jdbc") {
      @nowarn val rows = new JdbcRDD(sc, () => FakeDatabase.connect(), "? ?", 1, 5, 2, _.getLong(1))
      rows.glom().collect()
    }
    show("checkpoint") {
      sc.setCheckpointDir(s"$own/checkpoints")
      val orders = pairs.map { case (item, n) => (Option(n), Order(n, Open, List(item -> n))) }
      orders.checkpoint()
      (orders.count(), orders.getCheckpointFile.isDefined, parts(orders))
    }
  }

  private def write(): Unit = {
    pairs.groupByKey(1).sortByKey().saveAsTextFile(s"$own/text", classOf[GzipCodec])
    pairs.saveAsSequenceFile(s"$own/sequence")
    pairs.mapValues(_.toString).saveAsHadoopFile[TextOutputFormat[String, String]](s"$own/old")
    pairs
      .mapValues(_.toString)
      .saveAsNewAPIHadoopFile[output.TextOutputFormat[String, String]](s"$own/new")
    sc.parallelize(1 to 8, 1).groupBy(n => n / 2 min 2).saveAsObjectFile(s"$own/groups")
    pairs.values.saveAsObjectFile(s"$own/ints")
    pairs.map { case (_, n) => (n, n * 1.5) }.saveAsObjectFile(s"$own/specialised")
    pairs
      .map { case (item, n) =>
        (
          Order(n, if (n > 1) Paid else Refunded(None), List(item -> n)),
          Array((n, 1L)),
          Map(n -> Vector(n))
        )
      }
      .saveAsObjectFile(s"$own/objects")
  }

  private def read(from: String): Unit = {
    show("text")(sc.textFile(s"$from/text").collect())
    show("whole")(sc.wholeTextFiles(s"$from/old").values.collect().sorted)
    show("sequence")(sc.sequenceFile[String, Int](s"$from/sequence").collect().sorted)
    show("writables") {
      sc.sequenceFile(s"$from/sequence", classOf[Text], classOf[IntWritable])
        .map(p => s"$p")
        .collect()
        .sorted
    }
    show("splits") {
      val lines = sc.hadoopFile[LongWritable, Text, TextInputFormat](s"$from/old", 1)
      lines
        .asInstanceOf[HadoopRDD[LongWritable, Text]]
        .mapPartitionsWithInputSplit((split, all) =>
          all.map(split.asInstanceOf[FileSplit].getPath.getName + _._2)
        )
        .collect()
        .sorted
    }
    show("new API")(
      sc.newAPIHadoopFile[LongWritable, Text, input.TextInputFormat](s"$from/new")
        .map(_._2.toString)
        .collect()
        .sorted
    )
    show("groups") {
      sc.objectFile[(Int, Iterable[Int])](s"$from/groups")
        .mapValues(_.toList)
        .collect()
        .sortBy(_._1)
    }
    show("ints")(sc.objectFile[Int](s"$from/ints").collect().sorted)
    show("specialised")(
      sc.objectFile[(Int, Double)](s"$from/specialised").reduceByKey(_ + _).collect().sortBy(_._1)
    )
    show("objects") {
      sc.objectFile[(Order, Array[(Int, Long)], Map[Int, Vector[Int]])](s"$from/objects")
        .map { case (order, array, map) => s"$order ${order.status eq Paid} ${array.head._1} $map" }
        .collect()
        .sorted
    }
  }
}
