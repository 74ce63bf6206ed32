package dev.weft.examples.scala

import org.apache.spark.{SparkConf, SparkContext}

/** Prints the ten commonest words, and saves all the counts if given a directory. */
object WordCount {
  def main(args: Array[String]): Unit = {
    if (args.isEmpty || args.length > 2) {
      System.err.println("error: Usage: scala.WordCount INPUT [OUTPUT]")
      sys.exit(1)
    }
    val sc = new SparkContext(new SparkConf().setIfMissing("spark.app.name", "WordCount"))
    try {
      val counts = sc
        .textFile(args(0))
        .flatMap(_.split("(?U)\\s+"))
        .filter(_.nonEmpty)
        .map(word => (word, 1L))
        .reduceByKey(_ + _)
      args.lift(1).foreach(counts.saveAsTextFile)
      for ((word, count) <- counts.takeOrdered(10)(Ordering.by { case (word, n) => (-n, word) }))
        println(s"$word\t$count")
    } finally sc.stop()
  }
}
