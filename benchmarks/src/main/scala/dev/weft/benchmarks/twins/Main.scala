package dev.weft.benchmarks.twins

import java.nio.file.Paths

import dev.weft.benchmarks.{Answers, ResultFile, Seeded}
import org.apache.spark.rdd.RDD
import org.apache.spark.{SparkConf, SparkContext}

/** Six of the Java jobs as one writes them in Scala. They give the same checksums. */
object Main {
  private val Partitions = 8

  final case class Visit(
      date: String,
      user: Long,
      session: String,
      page: Long,
      time: String,
      search: String,
      clickedCategory: Long,
      clickedProduct: Long,
      orderedCategories: String,
      orderedProducts: String,
      paidCategories: String,
      paidProducts: String,
      city: Long
  )

  def main(args: Array[String]): Unit = {
    require(args.length == 4, "usage: Main JOB SCALE INPUT RESULT_FILE")
    val sc = new SparkContext(new SparkConf().setAppName(args(0)))
    def lines = sc.textFile(args(2), Partitions)
    val checksum =
      try
        args(0) match {
          case "wordcount"  => wordCount(lines)
          case "categories" => categories(lines)
          case "aggregate"  => aggregate(sc, args(1).toDouble)
          case "join"       => join(sc, args(1).toDouble)
          case "sessions"   => sessions(lines)
          case "pagerank"   => pageRank(lines)
          case other        => throw new IllegalArgumentException(s"$other has no twin in Scala")
        }
      finally sc.stop()
    println(checksum)
    ResultFile.write(Paths.get(args(3)), checksum)
  }

  private def checksum(hashes: RDD[Long]): String = {
    val parts = hashes
      .mapPartitions { records =>
        var count, sum = 0L
        records.foreach { hash =>
          count += 1
          sum += hash
        }
        Iterator((count, sum))
      }
      .collect()
    Answers.format(parts.map(_._1).sum, parts.map(_._2).sum)
  }

  private def wordCount(lines: RDD[String]): String = {
    val counts = lines.flatMap(_.split(" ", -1)).map((_, 1)).reduceByKey(_ + _, Partitions)
    checksum(counts.map { case (word, count) => Answers.hash(word.hashCode, count) })
  }

  private def categories(lines: RDD[String]): String = {
    val top = lines
      .flatMap { line =>
        val fields = line.split("_", -1)
        if (fields(6) != "-1") List((fields(6), (1, 0, 0)))
        else if (fields(8) != "null") fields(8).split(",", -1).toList.map((_, (0, 1, 0)))
        else if (fields(10) != "null") fields(10).split(",", -1).toList.map((_, (0, 0, 1)))
        else Nil
      }
      .reduceByKey((a, b) => (a._1 + b._1, a._2 + b._2, a._3 + b._3), Partitions)
      .top(10)(Ordering.by(_.swap))
    Answers.format(top.length, Seeded.mix(top.mkString("[", ", ", "]").hashCode))
  }

  private def aggregate(sc: SparkContext, scale: Double): String = {
    val count = Seeded.scaled(40000000, scale)
    val keys = math.max(1, count / 4)
    val sums = sc
      .range(0, count, numSlices = Partitions)
      .map(i => (Seeded.below(keys, i), i))
      .reduceByKey(_ + _, Partitions)
    checksum(sums.map { case (key, sum) => Answers.hash(key, sum) })
  }

  private def join(sc: SparkContext, scale: Double): String = {
    val keys = Seeded.scaled(4000000, scale)
    val facts = sc
      .range(0, Seeded.scaled(20000000, scale), numSlices = Partitions)
      .map(i => (Seeded.below(keys, i), i))
    val names = sc.range(0, keys, numSlices = Partitions).map(i => (i, s"name-$i"))
    checksum(facts.join(names, Partitions).map { case (key, (fact, name)) =>
      Answers.hash(Answers.hash(key, fact), name.hashCode)
    })
  }

  private def visit(line: String): Visit = {
    val f = line.split("_", -1)
    Visit(
      f(0),
      f(1).toLong,
      f(2),
      f(3).toLong,
      f(4),
      f(5),
      f(6).toLong,
      f(7).toLong,
      f(8),
      f(9),
      f(10),
      f(11),
      f(12).toLong
    )
  }

  private def sessions(lines: RDD[String]): String = {
    val hops = lines
      .map(visit)
      .groupBy((_: Visit).session, Partitions)
      .flatMap { case (_, visits) =>
        val pages = visits.toList.sortBy(visit => (visit.time, visit.page)).map(_.page)
        pages.zip(pages.tail).map((_, 1L))
      }
      .reduceByKey(_ + _, Partitions)
    checksum(hops.map { case ((from, to), count) => Answers.hash(Answers.hash(from, to), count) })
  }

  private def pageRank(lines: RDD[String]): String = {
    val links = lines
      .map { line =>
        val pages = line.split(" ", -1)
        (pages(0).toLong, pages(1).toLong)
      }
      .groupByKey(Partitions)
      .cache()
    var ranks = links.mapValues(_ => 1.0)
    for (_ <- 1 to 10)
      ranks = links
        .join(ranks)
        .values
        .flatMap { case (targets, rank) =>
          val share = rank / targets.size
          targets.map((_, share))
        }
        .reduceByKey(_ + _, Partitions)
        .mapValues(0.15 + 0.85 * _)
    val (pages, total) = ranks
      .map { case (page, rank) => (1L, Answers.weigh(page, rank)) }
      .reduce((a, b) => (a._1 + b._1, a._2 + b._2))
    Answers.formatRanks(pages, total)
  }
}
