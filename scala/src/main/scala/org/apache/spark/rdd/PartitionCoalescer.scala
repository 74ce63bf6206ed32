package org.apache.spark.rdd

import scala.collection.mutable.ArrayBuffer

import org.apache.spark.Partition

/** A program's choice of the partitions that `coalesce` joins. */
trait PartitionCoalescer {
  def coalesce(maxPartitions: Int, parent: RDD[_]): Array[PartitionGroup]
}

/** The partitions that become one. Its task goes where they are, whatever `prefLoc` says. */
class PartitionGroup(val prefLoc: Option[String] = None) {
  val partitions: ArrayBuffer[Partition] = ArrayBuffer.empty

  def numPartitions: Int = partitions.size
}
