package dev.weft.examples.scala

import org.apache.spark.{SparkConf, SparkContext}

/** Prints the ten hottest categories of a shop: by clicks, then orders, then payments. */
object HotCategories {
  final case class Heat(clicks: Long = 0, orders: Long = 0, payments: Long = 0) {
    def +(other: Heat): Heat =
      Heat(clicks + other.clicks, orders + other.orders, payments + other.payments)

    override def toString: String = s"$clicks clicks\t$orders orders\t$payments payments"
  }

  /** What one visit adds to each category that it touches. */
  def heatOf(line: String): Seq[(Long, Heat)] = {
    val fields = line.trim.split("_", -1)
    require(fields.length == 13, s"'$line' should have 13 fields joined by '_'")
    def ids(field: Int, none: String) =
      if (fields(field) == none) Nil else fields(field).split(",").toList.map(_.toLong)
    ids(6, "-1").map(_ -> Heat(clicks = 1)) ++
      ids(8, "null").map(_ -> Heat(orders = 1)) ++
      ids(10, "null").map(_ -> Heat(payments = 1))
  }

  def main(args: Array[String]): Unit = {
    if (args.length != 1) {
      System.err.println("error: Usage: scala.HotCategories VISITS")
      sys.exit(1)
    }
    val sc = new SparkContext(new SparkConf().setIfMissing("spark.app.name", "HotCategories"))
    try
      sc.textFile(args(0))
        .filter(_.trim.nonEmpty)
        .flatMap(heatOf)
        .reduceByKey(_ + _)
        .sortBy { case (id, heat) => (-heat.clicks, -heat.orders, -heat.payments, id) }
        .take(10)
        .foreach { case (id, heat) => println(s"$id\t$heat") }
    finally sc.stop()
  }
}
