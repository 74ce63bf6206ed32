package dev.weft.scala

import org.apache.spark.{SparkConf, SparkContext}

/** Loads the classes that a Scala job needs, for the class-data archive. It takes a text file. */
object Rehearsal {
  def main(arguments: Array[String]): Unit = {
    val sc = new SparkContext(new SparkConf().setAppName("rehearsal"))
    try {
      val pairs = sc.textFile(arguments(0)).flatMap(_.split(" ").toList).map((_, 1L)).cache()
      val counts = pairs.reduceByKey(_ + _)
      counts.leftOuterJoin(pairs).groupByKey().mapValues(_.toList.map(_._1).sorted).collect().toMap
      counts.sortBy(_.swap).filter(_._2 > 0).top(1).mkString
      sc.range(0, 2).map(n => (n, n)).mapPartitions(_.map(_._2)).countByValue().values.sum
      sc.parallelize(Seq(1, 2)).map(n => Map(n -> Vector(s"$n".toInt))).collect().foreach(_.toSeq)
    } finally sc.stop()
  }
}
