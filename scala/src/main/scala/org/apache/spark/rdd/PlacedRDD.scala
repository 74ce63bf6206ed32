package org.apache.spark.rdd

import scala.reflect.ClassTag

import org.apache.spark.{Partition, TaskContext}

/** Its parent's partitions, each of which prefers some hosts. */
private[spark] final class PlacedRDD[T: ClassTag](
    records: RDD[T],
    @transient private val hosts: Vector[Seq[String]]
) extends RDD[T](records) {
  override def compute(split: Partition, context: TaskContext): Iterator[T] =
    records.iterator(split, context)

  override protected def getPartitions: Array[Partition] = records.partitions

  override protected def getPreferredLocations(split: Partition): Seq[String] =
    hosts.lift(split.index).getOrElse(Nil)
}
