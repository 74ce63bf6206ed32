package scalatour

import scala.concurrent.Await
import scala.concurrent.ExecutionContext.Implicits.global
import scala.concurrent.duration.Duration

import org.apache.spark.rdd.{PartitionCoalescer, PartitionGroup, RDD}
import org.apache.spark.storage.StorageLevel
import org.apache.spark.util.StatCounter
import org.apache.spark._

private object OddAndEven extends PartitionCoalescer with Serializable {
  override def coalesce(most: Int, parent: RDD[_]): Array[PartitionGroup] = Array.tabulate(2) {
    rest =>
      val group = new PartitionGroup()
      group.partitions ++= parent.partitions.filter(_.index % 2 == rest)
      group
  }
}

private object Sums extends PartitionEvaluatorFactory[Int, String] {
  override def createEvaluator(): PartitionEvaluator[Int, String] =
    new PartitionEvaluator[Int, String] {
      override def eval(index: Int, inputs: Iterator[Int]*): Iterator[String] =
        Iterator(s"$index:${inputs.map(_.sum).mkString("+")}")
    }
}

/** What every RDD can do. */
final class Records(sc: SparkContext) extends Part {
  private val numbers = sc.parallelize(1 to 10, 3)
  private val words = sc.makeRDD(Seq("b", "a", "c", "a", "é"), 2)

  override def run(): Unit = {
    slices()
    transformations()
    actions()
    statistics()
  }

  private def slices(): Unit = {
    show("range")(numbers.glom().collect())
    show("falling range")(parts(sc.parallelize(10 until -5 by -4, 3)))
    show("long range")(sc.parallelize(5L to 9L, 2).glom().collect())
    show("chars")(sc.parallelize('a' to 'e', 2).collect())
    show("last ints")(parts(sc.parallelize(Int.MaxValue - 2 to Int.MaxValue, 2)))
    show("huge range")(sc.parallelize(1 to 2000000000, 1000).take(2))
    show("sc.range")(Seq((0, 10, 3), (10, 0, -4), (3, 3, 1), (5, 1, 1)).map {
      case (from, to, step) =>
        parts(sc.range(from, to, step, 2))
    })
    show("no slices")(sc.parallelize(1 to 2, 0).count())
    show("empty")((sc.emptyRDD[Int].collect(), sc.emptyRDD[String].isEmpty()))
    show("placed") {
      val placed = sc.makeRDD(Seq((1, Seq("h1")), (2, Seq("h2", "h3"))))
      placed.partitions.map(placed.preferredLocations(_).toList)
    }
  }

  private def transformations(): Unit = {
    show("map, filter")(parts(numbers.map(_ * 2).filter(_ > 6)))
    show("flatMap")(
      parts(words.flatMap(w => if (w == "a") None else Some(w)).flatMap(w => Array(w, w)))
    )
    show("for")(parts(for (n <- numbers; copy <- 1 to n % 3) yield (n, copy)))
    show("collect(pf)")(numbers.collect { case n if n % 4 == 0 => s"n$n" }.collect())
    show("mapPartitionsWithIndex")(
      parts(numbers.mapPartitionsWithIndex((i, all) => Iterator(i -> all.sum)))
    )
    show("evaluators")(
      parts(
        numbers
          .mapPartitionsWithEvaluator(Sums) ++ numbers.zipPartitionsWithEvaluator(numbers, Sums)
      )
    )
    show("distinct")(sorted(words.distinct(3)))
    show("coalesce")(parts(numbers.coalesce(2)))
    show("own coalescer")(parts(numbers.coalesce(2, partitionCoalescer = Some(OddAndEven))))
    show("repartition")(sorted(numbers.repartition(4)))
    show("sample")(numbers.sample(withReplacement = false, 0.5, 7).collect())
    show("takeSample")(numbers.takeSample(withReplacement = true, 4, 7))
    show("randomSplit")(numbers.randomSplit(Array(1, 2), 3).map(_.collect()))
    show("union")(parts(sc.union(numbers, numbers.map(-_), sc.emptyRDD[Int])))
    show("intersection")(sorted(numbers.intersection(numbers.map(_ * 3), 2)))
    show("subtract")(sorted(numbers.subtract(numbers.map(_ * 2))))
    show("cartesian")(parts(words.cartesian(sc.parallelize(Seq(1, 2), 1))))
    show("groupBy")(sorted(sc.parallelize(1 to 7, 1).groupBy(_ % 3)))
    show("sortBy")(parts(numbers.sortBy(n => (n % 3, -n), ascending = false, 2)))
    show("zip")(parts(numbers.zip(numbers.map(_.toString))))
    show("zipWithIndex")((words.zipWithIndex().collect(), words.zipWithUniqueId().collect()))
    show("zipPartitions") {
      parts(
        numbers.zipPartitions(numbers, numbers, numbers)((a, b, c, d) =>
          Iterator(a.sum + b.size + c.max + d.min)
        )
      )
    }
    show("pipe")(parts(numbers.pipe("tr 1 x")))
    show("pipe with printers") {
      parts(
        numbers.pipe(
          Seq("cat"),
          printPipeContext = _("head"),
          printRDDElement = (n, out) => out(s"<$n>")
        )
      )
    }
    show("persist") {
      val kept = numbers.map(_ + 1).setName("kept").persist(StorageLevel(true, true, false))
      (
        kept.count(),
        kept.name,
        kept.getStorageLevel.description,
        sc.getPersistentRDDs(kept.id) eq kept,
        kept.unpersist().getStorageLevel
      )
    }
    show("not serializable") {
      val lock = new Object
      numbers.map(_ + lock.hashCode)
    }
    show("nested") {
      val inner = words
      numbers.map(_ => inner.count()).collect()
    }
  }

  private def actions(): Unit = {
    show("take")((numbers.take(4), words.first(), numbers.toLocalIterator.toList))
    show("top")(
      (
        words.top(2),
        numbers.takeOrdered(2)(Ordering.Int.reverse),
        numbers
          .top(2)(Ordering.by(_ % 4))
          .map(_ % 4)
      )
    )
    show("max")((numbers.max(), words.min(), sc.parallelize(Seq(1.0, -0.0, 0.0)).min()))
    show("reduce")((numbers.reduce(_ + _), numbers.treeReduce(_ max _), numbers.fold(1)(_ + _)))
    show("aggregate")(
      numbers
        .aggregate((0, 0L))((a, n) => (a._1 + 1, a._2 + n), (a, b) => (a._1 + b._1, a._2 + b._2))
    )
    show("treeAggregate")(numbers.treeAggregate(0L)(_ + _, _ + _))
    show("empty reduce")(sc.emptyRDD[Int].first())
    show("countByValue")((words.countByValue(), words.countByValue().apply("a") + 1))
    show("countApprox")(numbers.countApprox(60000).map(_.mean).getFinalValue())
    show("countByValueApprox")(
      words.countByValueApprox(60000).getFinalValue().map { case (w, n) => (w, n.mean) }
    )
    show("countApproxDistinct")((words.countApproxDistinct(), words.countApproxDistinct(10, 0)))
    show("async") {
      val all = for (n <- numbers.countAsync(); some <- numbers.takeAsync(2)) yield (n, some.toList)
      (
        Await.result(all, Duration.Inf),
        words.collectAsync().get().toList,
        numbers.foreachAsync(_ => ()).get()
      )
    }
    show("async failure")(numbers.map(_ => sys.error("no"): Int).countAsync().get())
    show("async cancel") {
      val slow = numbers.foreachPartitionAsync(_ =>
        while (!TaskContext.get().isInterrupted()) Thread.sleep(5)
      )
      slow.cancel()
      (
        Await.ready(slow, Duration.Inf).value.get.failed.get.getClass.getSimpleName,
        slow.isCancelled
      )
    }
  }

  private def statistics(): Unit = {
    show("sum")(
      (numbers.sum(), numbers.mean(), numbers.variance(), numbers.map(_ / 2.0).stats().max)
    )
    show("histogram")((numbers.histogram(3), numbers.histogram(Array(0.0, 5, 20))))
    show("StatCounter")(
      (StatCounter(1, 2, 6).mean, new StatCounter(List(1.0)).merge(Iterator(3.0)).sum)
    )
  }
}
