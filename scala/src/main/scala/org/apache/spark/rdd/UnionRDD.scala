package org.apache.spark.rdd

import scala.reflect.ClassTag

import dev.weft.operations.{BoundNode, Layouts}
import dev.weft.scala.Converters.javaList
import org.apache.spark.SparkContext

/** The parents' partitions, end to end. */
final class UnionRDD[T: ClassTag](sc: SparkContext, @transient var rdds: Seq[RDD[T]])
    extends EngineRDD[T](sc) {
  override private[rdd] def makeWeftNode(): BoundNode[T] =
    Layouts.concatenate(sparkContext.weftContext.driver, javaList(rdds.map(_.weftNode)))
}
