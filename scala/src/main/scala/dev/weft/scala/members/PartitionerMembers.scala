package dev.weft.scala.members

import scala.reflect.ClassTag

import dev.weft.operations.{BoundNode, KeySamples, Keyed}
import dev.weft.scala.Converters.javaList
import dev.weft.scala.Orderings
import org.apache.spark.rdd.{PairRDDFunctions, RDD}
import org.apache.spark.{Partitioner, RangePartitioner}

object PartitionerMembers {
  def defaultPartitioner(rdd: RDD[_], others: Seq[RDD[_]]): Partitioner =
    Keyed.defaultPartitioner(javaList[BoundNode[_]]((rdd +: others).map(_.weftNode)))
}

object RangePartitionerMembers {
  def construct[K, V](
      partitions: Int,
      rdd: RDD[_ <: Product2[K, V]],
      ascending: Boolean,
      ordering: Ordering[K],
      tag: ClassTag[K]
  ): RangePartitioner[K, V] = sampled(partitions, rdd, ascending, ordering)

  /** Weft chooses the size of its sample, whatever the hint. */
  def construct[K, V](
      partitions: Int,
      rdd: RDD[_ <: Product2[K, V]],
      ascending: Boolean,
      samplePointsPerPartitionHint: Int,
      ordering: Ordering[K],
      tag: ClassTag[K]
  ): RangePartitioner[K, V] = sampled(partitions, rdd, ascending, ordering)

  def $lessinit$greater$default$3: Boolean = true

  def $lessinit$greater$default$4: Int = 20

  def sampled[K, V](
      partitions: Int,
      rdd: RDD[_ <: Product2[K, V]],
      ascending: Boolean,
      ordering: Ordering[K]
  ): RangePartitioner[K, V] = {
    val pairs = PairRDDFunctions.plainPairs[K, V](rdd).weftNode
    val ranges = KeySamples.ranges(pairs, partitions, Orderings.forRanges(ordering, ascending))
    new RangePartitioner(ranges, pairs.driver.codec)
  }
}
