package org.apache.spark.rdd

import scala.reflect.ClassTag

import dev.weft.operations.{BoundNode, Keyed}
import dev.weft.scala.Orderings
import org.apache.spark.serializer.Serializer
import org.apache.spark.{Aggregator, Partitioner}

/** A shuffle, which may also aggregate and sort. The setters must come before its first use. */
final class ShuffledRDD[K: ClassTag, V: ClassTag, C: ClassTag](
    @transient var prev: RDD[_ <: Product2[K, V]],
    part: Partitioner
) extends EngineRDD[(K, C)](prev.context) {
  @transient private var ordering = Option.empty[Ordering[K]]
  @transient private var aggregator = Option.empty[Aggregator[K, V, C]]
  private var mapSideCombine = false

  /** Records go through Weft's codec whichever serializer is named. */
  def setSerializer(serializer: Serializer): ShuffledRDD[K, V, C] = this

  def setKeyOrdering(keyOrdering: Ordering[K]): ShuffledRDD[K, V, C] = changed {
    ordering = Option(keyOrdering)
  }

  def setAggregator(aggregator: Aggregator[K, V, C]): ShuffledRDD[K, V, C] =
    changed { this.aggregator = Option(aggregator) }

  def setMapSideCombine(mapSideCombine: Boolean): ShuffledRDD[K, V, C] =
    changed { this.mapSideCombine = mapSideCombine }

  private def changed(change: => Unit): ShuffledRDD[K, V, C] = {
    require(!hasWeftNode, "This ShuffledRDD is in use. Call its setters right after creating it.")
    change
    this
  }

  override def partitioner: Some[Partitioner] = Some(part)

  override private[rdd] def makeWeftNode(): BoundNode[(K, C)] = {
    require(
      aggregator.nonEmpty || !mapSideCombine,
      "Map-side combine without Aggregator specified!"
    )
    val pairs = PairRDDFunctions.plainPairs[K, V](prev)
    val combined = aggregator.fold(pairs.asInstanceOf[RDD[(K, C)]]) { by =>
      pairs.combineByKey(by.createCombiner, by.mergeValue, by.mergeCombiners, part, mapSideCombine)
    }
    ordering.fold(Keyed.partitionBy(combined.weftNode, part)) { keys =>
      Keyed.sortWithin(combined.weftNode, part, Orderings.forSorting(keys, true))
    }
  }
}
