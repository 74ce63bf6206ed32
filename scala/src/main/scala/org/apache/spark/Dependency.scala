package org.apache.spark

import org.apache.spark.rdd.RDD

/** An RDD's dependency on one of its parents. */
abstract class Dependency[T] extends Serializable {
  def rdd: RDD[T]
}

/** Each partition reads a few of the parent's, within the same task. */
abstract class NarrowDependency[T](parent: RDD[T]) extends Dependency[T] {
  def getParents(partitionId: Int): Seq[Int]

  override def rdd: RDD[T] = parent
}

class OneToOneDependency[T](parent: RDD[T]) extends NarrowDependency[T](parent) {
  override def getParents(partitionId: Int): List[Int] = List(partitionId)
}

/** So many partitions from `outStart` on are the parent's from `inStart` on. */
class RangeDependency[T](parent: RDD[T], inStart: Int, outStart: Int, length: Int)
    extends NarrowDependency[T](parent) {
  override def getParents(partitionId: Int): List[Int] = {
    val offset = partitionId - outStart
    if (offset >= 0 && offset < length) List(inStart + offset) else Nil
  }
}

/** Describes a shuffle. Programs make one with `ShuffledRDD` or `CoGroupedRDD`. */
final class ShuffleDependency[K, V, C] private[spark] (
    parent: RDD[_],
    val partitioner: Partitioner,
    val shuffleId: Int,
    val mapSideCombine: Boolean
) extends Dependency[Product2[K, V]] {
  override def rdd: RDD[Product2[K, V]] = parent.asInstanceOf[RDD[Product2[K, V]]]
}
