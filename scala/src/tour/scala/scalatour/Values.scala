package scalatour

import scala.collection.immutable.{ListMap, Queue, TreeMap}
import scala.collection.mutable
import scala.reflect.ClassTag

import org.apache.spark.storage.StorageLevel
import org.apache.spark.{HashPartitioner, SparkContext}

sealed trait Status
case object Open extends Status
case object Paid extends Status
final case class Refunded(reason: Option[String]) extends Status
final case class Order(id: Long, status: Status, items: List[(String, Int)])
final case class Tally(var count: Int) {
  @transient lazy val text: String = s"count $count"
}

object Colour extends Enumeration {
  val Red, Green = Value
}

/** Scala's own kinds of value, as keys and on their way through shuffles and caches. */
final class Values(sc: SparkContext, kryo: Boolean) extends Part {
  private val prefix = if (kryo) "kryo " else ""

  private def asKeys[K: ClassTag](name: String, keys: K*): Unit = show(s"$prefix$name as keys") {
    sorted(sc.parallelize((keys ++ keys).map((_, 1)), 3).reduceByKey(_ + _, 5))
  }

  private def travel[T: ClassTag](values: T*): Seq[T] = sc
    .parallelize(values.zipWithIndex.map(_.swap), 2)
    .partitionBy(new HashPartitioner(3))
    .persist(StorageLevel.MEMORY_ONLY_SER)
    .collect()
    .sortBy(_._1)
    .map(_._2)
    .toList

  override def run(): Unit = {
    val order = Order(1, Refunded(Some("late")), List("a" -> 1, "b" -> 2))
    asKeys[Status]("case objects", Open, Paid, Refunded(None), Refunded(Some("x")))
    asKeys("case classes", order, order.copy(id = 2), order.copy(items = Nil))
    asKeys("specialised pairs", (1, 2), (2, 1), (3, 4), (-1, 0))
    asKeys("mixed pairs", (1L, 2.5), (1L << 40, 0.0), (7L, -1.0))
    asKeys("triples", ("a", 1, 'c'), ("b", 2, 'd'), (null, 3, 'e'))
    asKeys[Any]("numbers in tuples", (1, "a"), (1L, "b"), (1.0, "c"))
    show(prefix + "big numbers in tuples") {
      val numbers = Seq[Any](1, BigInt(1), BigDecimal(1), 2.5, BigDecimal(2.5), BigInt(10).pow(30))
      val keys = numbers.flatMap(n => Seq((n, "a"), (n, Open)))
      sc.parallelize(keys.map((_, 1)), 3).reduceByKey(_ + _).values.collect().sorted
    }
    asKeys[Option[Int]]("options", None, Some(1), Some(2))
    asKeys[Seq[Int]]("sequences", Nil, List(1, 2), Vector(3), List(4))
    asKeys("sets", Set(1), Set(1, 2, 3, 4, 5, 6), Set.empty[Int])
    asKeys("big numbers", BigInt(1), BigInt(10).pow(30))
    asKeys("enumeration", Colour.Red, Colour.Green)
    asKeys("ten fields", (1, 2, 3, 4, 5, 6, 7, 8, 9, 10), (0, 2, 3, 4, 5, 6, 7, 8, 9, 10))

    val singletons = Seq[AnyRef](None, Nil, Open, Colour.Green, Colour)
    show(prefix + "singletons stay")(travel(singletons: _*).zip(singletons).map(p => p._1 eq p._2))
    show(prefix + "singletons match on executors") {
      val statuses = sc.parallelize(Seq[Status](Open, Paid, Refunded(None)), 2).repartition(2)
      statuses
        .map { case Open => "open"; case Paid => "paid"; case Refunded(why) => s"$why" }
        .collect()
        .sorted
    }
    val values = Seq[Any](
      (),
      order,
      Left(1),
      Right("r"),
      Some(null),
      Some(Some(None)),
      (1, 2L),
      (1.5, true),
      Tuple1("t"),
      List(1, 2),
      Vector(1, 2),
      1 to 3,
      Queue(1, 2),
      Array(1, 2).toSeq.toList,
      Map(1 -> "a"),
      (1 to 9).map(n => n -> List(n)).toMap,
      TreeMap(2 -> 1, 1 -> 2),
      ListMap(2 -> 1),
      (1 to 9).toSet,
      mutable.ArrayBuffer(1, 2),
      mutable.ListBuffer("a"),
      mutable.Set(1, 2),
      mutable.Map("a" -> mutable.Set(1)),
      mutable.LinkedHashMap(2 -> 1, 1 -> 2),
      BigDecimal("1.50"),
      BigInt(7),
      Symbol("s"),
      Tally(3)
    )
    travel(values: _*).zip(values).foreach { case (copy, value) =>
      show(s"${prefix}travels")((copy, copy == value))
    }
    show(prefix + "a long list")(travel(List.range(0, 100000)).head.sum)
    show(prefix + "a lazy field")(travel(Tally(1)).map(_.text))
    show(prefix + "arrays of tuples")(travel(Array((1, "a"), (2, "b"))).head)
    show(prefix + "shared parts") {
      val tally = Tally(1)
      travel(List(tally, tally)).map(both => both.head eq both(1))
    }
    show(prefix + "a default") {
      val counts = sc.broadcast(Map("a" -> 1).withDefaultValue(7))
      sc.parallelize(Seq("a", "b")).map(counts.value(_)).collect()
    }
    show(prefix + "mutable combiners") {
      val pairs = sc.parallelize(1 to 40, 3).map(n => (n % 3, n))
      sorted(pairs.aggregateByKey(mutable.Set.empty[Int])(_ += _, _ ++= _))
    }
    show(prefix + "one buffer in many records") {
      val buffers = sc.parallelize(1 to 20, 1).mapPartitions { numbers =>
        val seen = mutable.HashMap.empty[Int, Int]
        numbers.map(n => seen += n -> n)
      }
      buffers.collect().map(_.size).distinct
    }
    show(prefix + "groups travel") {
      sorted(
        sc.parallelize(1 to 6, 1)
          .groupBy(_ % 2)
          .partitionBy(new HashPartitioner(3))
          .mapValues(_.toList)
      )
    }
  }
}
