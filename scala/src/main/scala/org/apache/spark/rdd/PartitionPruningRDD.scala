package org.apache.spark.rdd

import scala.reflect.ClassTag

import dev.weft.operations.{BoundNode, Layouts}
import dev.weft.scala.Converters.javaList

/** Those of its parent's partitions whose number passes a test. No task runs for the others. */
final class PartitionPruningRDD[T: ClassTag](
    @transient private val prev: RDD[T],
    @transient private val partitionFilterFunc: Int => Boolean
) extends EngineRDD[T](prev.context) {
  override private[rdd] def makeWeftNode(): BoundNode[T] = Layouts.regroup(
    prev.weftNode,
    "PartitionPruningRDD",
    () => javaList(prev.partitions.indices.filter(partitionFilterFunc).map(Array(_)))
  )
}

object PartitionPruningRDD {
  def create[T](rdd: RDD[T], partitionFilterFunc: Int => Boolean): PartitionPruningRDD[T] =
    new PartitionPruningRDD(rdd, partitionFilterFunc)(rdd.elementClassTag)
}
