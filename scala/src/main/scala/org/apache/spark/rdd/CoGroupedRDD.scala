package org.apache.spark.rdd

import scala.reflect.ClassTag

import dev.weft.operations.{BoundNode, Keyed}
import dev.weft.operator.Group
import dev.weft.scala.Converters.{javaList, listOf}
import dev.weft.scala.Functions.Unary
import dev.weft.scala.GroupSeq
import org.apache.spark.Partitioner
import org.apache.spark.serializer.Serializer

/** Each key of any number of parents, with its values in each of them. */
final class CoGroupedRDD[K: ClassTag](
    @transient var rdds: Seq[RDD[_ <: Product2[K, _]]],
    part: Partitioner
) extends EngineRDD[(K, Array[Iterable[_]])](rdds.head.context) {

  /** Records go through Weft's codec whichever serializer is named. */
  def setSerializer(serializer: Serializer): CoGroupedRDD[K] = this

  override def partitioner: Some[Partitioner] = Some(part)

  override private[rdd] def makeWeftNode(): BoundNode[(K, Array[Iterable[_]])] = Keyed.grouped(
    javaList(rdds.map(rdd => PairRDDFunctions.plainPairs[K, Any](rdd).weftNode)),
    part,
    new Unary(CoGroupedRDD.row[K])
  )
}

private object CoGroupedRDD {
  def row[K](group: Group): (K, Array[Iterable[_]]) =
    (group.key.asInstanceOf[K], listOf(group.sides).map(new GroupSeq(_)).toArray[Iterable[_]])
}
