package org.apache.spark.rdd

import java.{util => ju}

import dev.weft.conf.UsageException
import dev.weft.operations.{BoundNode, CustomRdds}
import dev.weft.rdd.{CustomNode, Origin}
import dev.weft.scala.Converters.{javaIterator, javaList}
import org.apache.spark.{NarrowDependency, Partition, SparkContext, TaskContext}

/** A program's subclass of [[RDD]], as the engine asks it. */
private[rdd] final class SubclassDefinition[T](rdd: RDD[T]) extends CustomNode.Definition[T] {
  @transient private val dependencies = rdd.dependencies.toVector.map {
    case narrow: NarrowDependency[_] => narrow
    case other =>
      throw new UsageException(
        s"${rdd.getClass.getName} has a ${other.getClass.getSimpleName}, but a subclass of RDD can read only" +
          " narrow dependencies on Weft. Let it depend on a ShuffledRDD or a CoGroupedRDD."
      )
  }

  def bind(sc: SparkContext, origin: Origin): BoundNode[T] = CustomRdds.create(
    sc.weftContext.driver,
    origin,
    javaList[BoundNode[_]](dependencies.map(_.rdd.weftNode)),
    // A val of the subclass is null until its constructor has set it.
    Option(rdd.partitioner).flatten.orNull,
    this
  )

  override def kind: String = rdd.getClass.getName.replaceFirst(".*[.$](?=[A-Za-z])", "")

  override def partitions: Array[Partition] = rdd.partitions

  override def preferredHosts(partition: Partition): ju.List[String] =
    javaList(rdd.preferredLocations(partition))

  override def parentPartitions(parent: Int, partition: Int): Array[Int] =
    dependencies(parent).getParents(partition).toArray

  override def belongsTo(parent: Int, partition: Partition): Boolean =
    dependencies(parent).rdd.partitions.lift(partition.index).exists(_ eq partition)

  override def compute(partition: Partition): ju.Iterator[T] =
    javaIterator(rdd.compute(partition, TaskContext.get()))
}
