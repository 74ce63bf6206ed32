package scalatour

import scala.reflect.ClassTag

import org.apache.spark._
import org.apache.spark.internal.Logging
import org.apache.spark.rdd._

private final case class Block(index: Int, size: Int) extends Partition

/** Has no parent, and sets what its partitions need only after its superclass is built. */
private final class Blocks(sc: SparkContext, count: Int) extends RDD[String](sc, Nil) with Logging {
  setName("blocks")
  private val sizes = List.tabulate(count)(_ + 1)

  override protected def getPartitions: Array[Partition] =
    sizes.zipWithIndex.map { case (size, index) => Block(index, size) }.toArray

  override def compute(split: Partition, context: TaskContext): Iterator[String] = {
    logDebug(s"Computing $split")
    context.addTaskCompletionListener[Unit](_ => ())
    new InterruptibleIterator(
      context,
      Iterator.fill(split.asInstanceOf[Block].size)(s"p${context.partitionId()}")
    )
  }
}

private final class Doubled[T: ClassTag](prev: RDD[T]) extends RDD[T](prev) {
  override val partitioner: Option[Partitioner] = prev.partitioner

  override protected def getPartitions: Array[Partition] = firstParent[T].partitions

  override def compute(split: Partition, context: TaskContext): Iterator[T] =
    firstParent[T].iterator(split, context).flatMap(record => Iterator(record, record))
}

private final class Wrapping(val index: Int, val inner: Partition) extends Partition

/** Claims to be one to one, and reads its parent's partitions backwards. */
private final class Backwards[T: ClassTag](prev: RDD[T]) extends RDD[T](prev) {
  override protected def getPartitions: Array[Partition] =
    prev.partitions.reverse.zipWithIndex.map { case (inner, index) => new Wrapping(index, inner) }

  override def compute(split: Partition, context: TaskContext): Iterator[T] =
    prev.iterator(split.asInstanceOf[Wrapping].inner, context)
}

/** Programs' own kinds of RDD, and those that libraries build on. */
final class Subclasses(sc: SparkContext) extends Part {
  override def run(): Unit = {
    val pairs = sc.parallelize(Seq(3 -> "c", 1 -> "a", 3 -> "d", 2 -> "b"), 3)
    val two = new HashPartitioner(2)
    show("a source")((parts(new Blocks(sc, 3)), new Blocks(sc, 1).name))
    show("over a shuffle") {
      val doubled = new Doubled(pairs.partitionBy(two)).cache()
      (
        sorted(doubled.mapValues(_.length).reduceByKey(_ + _)),
        doubled.partitioner.contains(two),
        doubled.count()
      )
    }
    show("subclass over subclass")(parts(new Backwards(new Doubled(new Blocks(sc, 2)))))
    show("other partitions")(parts(new Backwards(pairs)))
    show("local checkpoint") {
      val cut = new Doubled(pairs).localCheckpoint()
      (cut.count(), cut.isCheckpointed, cut.count())
    }
    show("dependencies") {
      val blocks = new Blocks(sc, 2)
      val mapped = blocks.map((_, 1))
      val shuffle = mapped.partitionBy(two).dependencies.head
      (
        mapped.dependencies.head.rdd eq blocks,
        shuffle.isInstanceOf[ShuffleDependency[_, _, _]],
        shuffle.rdd eq mapped
      )
    }
    show("ShuffledRDD") {
      val lengths = Aggregator[Int, String, Int](_.length, _ + _.length, _ + _)
      parts(
        new ShuffledRDD[Int, String, Int](pairs, two)
          .setAggregator(lengths)
          .setMapSideCombine(true)
          .setKeyOrdering(Ordering.Int.reverse)
      )
    }
    show("CoGroupedRDD")(
      sorted(new CoGroupedRDD[Int](Seq.fill(5)(pairs), two).mapValues(_.map(_.size).toList))
    )
    show("UnionRDD") {
      val placed = pairs.partitionBy(two)
      val union = new UnionRDD(sc, Seq(placed, placed))
      (
        sorted(union),
        union.dependencies.map(_.asInstanceOf[NarrowDependency[_]].getParents(3).toList).toList
      )
    }
    show("PartitionPruningRDD")(parts(PartitionPruningRDD.create(pairs, _ != 1)))
  }
}
