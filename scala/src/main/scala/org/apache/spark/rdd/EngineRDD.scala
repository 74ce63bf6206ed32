package org.apache.spark.rdd

import scala.reflect.ClassTag

import dev.weft.io.hadoop.FormatSource
import dev.weft.operations.BoundNode
import dev.weft.rdd.{Edge, NarrowEdge, ShuffleEdge, SourceNode, UnionNode}
import dev.weft.scala.Converters.{anyTag, listOf}
import org.apache.spark._

/** Internal: an RDD that the engine computes, so that all it knows comes from its node. */
abstract class EngineRDD[T: ClassTag] private[rdd] (sc: SparkContext) extends RDD[T](sc, Nil) {
  override def compute(split: Partition, context: TaskContext): Iterator[T] =
    iterator(split, context)

  override def getPartitions: Array[Partition] =
    Array.tabulate(nodeAtHand.partitionCount)(index => EngineRDD.Slice(id, index))

  override def partitioner: Option[Partitioner] = Option(nodeAtHand.partitioner)

  override def getPreferredLocations(split: Partition): Seq[String] = {
    weftNode.partitionCount
    listOf(weftNode.node.preferredHosts(split.index))
  }

  override def getDependencies: Seq[Dependency[_]] = {
    val count = weftNode.partitionCount
    listOf(weftNode.node.edges).map(dependencyOn(_, count))
  }

  private def dependencyOn(edge: Edge, count: Int): Dependency[_] = {
    val parent = EngineRDD.of(new BoundNode(weftNode.driver, edge.parent))
    (edge: @unchecked) match {
      case shuffle: ShuffleEdge =>
        new ShuffleDependency(
          parent,
          shuffle.partitioner,
          shuffle.shuffleId,
          shuffle.mapSide != null
        )
      case narrow: NarrowEdge if narrow.isOneToOne => new OneToOneDependency(parent)
      case narrow: NarrowEdge if weftNode.node.isInstanceOf[UnionNode[_]] =>
        val start = (0 until count).indexWhere(narrow.parentPartitions(_).nonEmpty)
        new RangeDependency(parent, 0, start, parent.getNumPartitions)
      case narrow: NarrowEdge =>
        new EngineRDD.Mapped(parent, Vector.tabulate(count)(narrow.parentPartitions(_).toList))
    }
  }
}

object EngineRDD {
  private final case class Slice(rddId: Int, index: Int) extends Partition

  private final class Mapped[T](parent: RDD[T], parents: Vector[List[Int]])
      extends NarrowDependency[T](parent) {
    override def getParents(partitionId: Int): Seq[Int] = parents(partitionId)
  }

  private final class Planned[T: ClassTag](
      sc: SparkContext,
      @transient private val node: BoundNode[T]
  ) extends EngineRDD[T](sc) {
    weftNode

    override private[rdd] def makeWeftNode(): BoundNode[T] = node
  }

  private[spark] def apply[T: ClassTag](sc: SparkContext, node: BoundNode[T]): RDD[T] =
    new Planned(sc, node)

  private def tagFor[T](recordType: Class[_]): ClassTag[T] =
    if (recordType == null) anyTag
    else if (recordType == classOf[(_, _)].getSuperclass) ClassTag(classOf[(_, _)])
    else ClassTag(recordType)

  def tagOf[T](rdd: RDD[T]): ClassTag[T] = rdd.elementClassTag

  /** The RDD that stands for a node. One that the Java API made gets its RDD now. */
  def of[T](bound: BoundNode[T]): RDD[T] = bound.node.synchronized {
    def sc = SparkContext.of(bound.driver.owner.asInstanceOf[dev.weft.api.SparkContext])
    def pairs = bound.asInstanceOf[BoundNode[(Any, Any)]]
    val rdd = bound.node match {
      case node if node.owner != null => node.owner
      case source: SourceNode[_] if source.source.isInstanceOf[FormatSource[_, _, _]] =>
        if (source.kind == "HadoopRDD") new HadoopRDD(sc, pairs) else new NewHadoopRDD(sc, pairs)
      case _ => apply(sc, bound)(tagFor(bound.node.recordType))
    }
    rdd.asInstanceOf[RDD[T]]
  }
}
