package scalatour

import org.apache.spark.{HashPartitioner, Partitioner, RangePartitioner, SparkContext}

final case class Version(major: Int, minor: Int) extends Ordered[Version] {
  override def compare(other: Version): Int =
    (major * 100 + minor) compare (other.major * 100 + other.minor)
}

private final class ByLength extends Partitioner {
  override def numPartitions: Int = 2

  override def getPartition(key: Any): Int = key.toString.length % 2
}

/** What an RDD of pairs can do. */
final class Pairs(sc: SparkContext) extends Part {
  private val left = sc.parallelize(Seq("a" -> 1, "bb" -> 2, "a" -> 3, "c" -> 4, "bb" -> 5), 2)
  private val right = sc.parallelize(Seq("a" -> "x", "bb" -> null, "d" -> "z", "e" -> null), 2)

  override def run(): Unit = {
    aggregations()
    joins()
    sorts()
  }

  private def aggregations(): Unit = {
    show("keys, values")((left.keys.collect(), left.values.collect()))
    show("mapValues")(parts(left.mapValues(_ * 2).flatMapValues(n => 1 to n / 4)))
    show("reduceByKey")((sorted(left.reduceByKey(_ + _)), left.reduceByKeyLocally(_ * _)))
    show("foldByKey")(sorted(left.foldByKey(10, 3)(_ + _)))
    show("aggregateByKey")(
      sorted(left.aggregateByKey(List.empty[Int])((l, n) => n :: l, _ ::: _).mapValues(_.sorted))
    )
    show("combineByKey") {
      sorted(
        left.combineByKey(
          n => (n, 1),
          (c: (Int, Int), n) => (c._1 + n, c._2 + 1),
          (a: (Int, Int), b: (Int, Int)) => (a._1 + b._1, a._2 + b._2)
        )
      )
    }
    show("groupByKey")(sorted(left.coalesce(1).groupByKey(2)))
    show("a group is a Seq") {
      sorted(
        left
          .coalesce(1)
          .groupByKey()
          .mapValues(all => (all == List(1, 3), all.map(_ + 1), all.toSeq.last, all.size))
      )
    }
    show("partitionBy") {
      val placed = left.partitionBy(new ByLength)
      (
        sorted(placed),
        placed.mapValues(-_).partitioner.map(_.numPartitions),
        placed.map(identity).partitioner
      )
    }
    show("defaultPartitioner")(
      Partitioner.defaultPartitioner(left, left.partitionBy(new HashPartitioner(7))).numPartitions
    )
    show("counts")((left.countByKey(), left.collectAsMap(), left.lookup("a").toList))
    show("distinct counts")(sorted(left.countApproxDistinctByKey()))
    show("sampleByKey")(parts(left.sampleByKey(false, Map("a" -> 1.0).withDefaultValue(0.0), 1)))
  }

  private def joins(): Unit = {
    show("join")(sorted(left.join(right)))
    show("leftOuterJoin")(sorted(left.leftOuterJoin(right, 3)))
    show("rightOuterJoin")(sorted(right.rightOuterJoin(left)))
    show("fullOuterJoin")(
      sorted(right.fullOuterJoin(right.filter(_._1 != "e").union(left.mapValues(_.toString))))
    )
    show("outer join on case classes") {
      val versions = sc.parallelize(Seq(Version(1, 0) -> (null: String), Version(2, 0) -> "b"))
      sorted(versions.fullOuterJoin(versions.map { case (v, text) =>
        (v.copy(major = v.major * 2 - 1), text)
      }))
    }
    show("cogroup")(sorted(left.coalesce(1).cogroup(right)))
    show("cogroup of four")(sorted(right.groupWith(right, right, right)))
    show("subtractByKey")(sorted(left.subtractByKey(right)))
  }

  private def sorts(): Unit = {
    val numbers = sc.parallelize(Seq(5, -3, 9, 0, 7, 2, 11, 4).map(n => (n, s"n$n")), 2)
    show("sortByKey")((parts(numbers.sortByKey()), parts(numbers.sortByKey(ascending = false, 3))))
    show("a reversed ordering") {
      implicit val falling: Ordering[Int] = Ordering.Int.reverse
      parts(numbers.sortByKey(numPartitions = 3))
    }
    show("an own ordering") {
      implicit val caseless: Ordering[String] =
        Ordering.by[String, String](_.toLowerCase)(Ordering.String)
      sc.parallelize(Seq("b", "A", "C")).map((_, 1)).sortByKey().keys.collect()
    }
    show("Ordered keys")(
      sc.parallelize(Seq(Version(2, 1), Version(1, 10), Version(1, 2))).sortBy(identity).collect()
    )
    show("option keys")(sc.parallelize(Seq(Some(2), None, Some(1))).sortBy(identity).collect())
    show("tuple keys")(
      sc.parallelize(Seq(("b", 1L), ("a", 2L), ("a", -1L)))
        .sortBy(identity, ascending = false)
        .collect()
    )
    show("double keys")(sc.parallelize(Seq(2.5, 0.0, -0.0, -7.0), 1).sortBy(identity).collect())
    show("sort within")(parts(numbers.repartitionAndSortWithinPartitions(new HashPartitioner(2))))
    show("filterByRange")(parts(numbers.sortByKey(numPartitions = 4).filterByRange(2, 5)))
    show("RangePartitioner") {
      val ranges = new RangePartitioner(3, numbers)
      (
        sorted(numbers.partitionBy(ranges)),
        ranges == new RangePartitioner(3, numbers),
        ranges.getPartition(100)
      )
    }
  }
}
