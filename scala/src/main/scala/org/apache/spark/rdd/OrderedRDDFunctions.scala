package org.apache.spark.rdd

import scala.reflect.ClassTag

import dev.weft.operations.Keyed
import dev.weft.scala.Orderings
import dev.weft.scala.members.RangePartitionerMembers
import org.apache.spark.Partitioner
import org.apache.spark.internal.Logging

/** What an RDD of pairs can do if its keys have an ordering. */
class OrderedRDDFunctions[K: Ordering: ClassTag, V: ClassTag, P <: Product2[K, V]: ClassTag](
    self: RDD[P]
) extends Logging
    with Serializable {
  private def ordering = implicitly[Ordering[K]]

  /** The sort is stable. Runs a job to sample the keys. */
  def sortByKey(
      ascending: Boolean = true,
      numPartitions: Int = self.getNumPartitions
  ): RDD[(K, V)] =
    sorted(RangePartitionerMembers.sampled(numPartitions, self, ascending, ordering), ascending)

  def repartitionAndSortWithinPartitions(partitioner: Partitioner): RDD[(K, V)] =
    sorted(partitioner, ascending = true)

  private def sorted(to: Partitioner, ascending: Boolean): RDD[(K, V)] = self.derive(
    Keyed.sortWithin(
      PairRDDFunctions.plainPairs[K, V](self).weftNode,
      to,
      Orderings.forSorting(ordering, ascending)
    )
  )

  /** Both bounds are included. */
  def filterByRange(lower: K, upper: K): RDD[P] = {
    val keys = ordering
    val near = Keyed.partitionsWithin(self.weftNode, Orderings.forRanges(keys, true), lower, upper)
    val candidates = if (near eq self.weftNode) self else self.derive(near)
    candidates.filter(pair => keys.gteq(pair._1, lower) && keys.lteq(pair._1, upper))
  }
}
