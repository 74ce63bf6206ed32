package dev.weft.scala.members

import scala.reflect.ClassTag

import dev.weft.scala.Converters.anyTag
import org.apache.spark.api.java._
import org.apache.spark.rdd.{EngineRDD, HadoopRDD, NewHadoopRDD, RDD}

object JavaRDDLikeMembers {
  def mapPartitionsWithIndex$default$2(rdd: JavaRDDLike[_, _]): Boolean = false

  def classTag[T](rdd: JavaRDDLike[T, _]): ClassTag[T] = EngineRDD.tagOf(rdd.rdd)
}

object JavaRDDMembers {
  def construct[T](rdd: RDD[T], tag: ClassTag[T]): RDD[T] = rdd

  def fromRDD[T](rdd: RDD[T], tag: ClassTag[T]): JavaRDD[T] = rdd.toJavaRDD()
}

/** The Java API keeps no tags, so keys and values have the one that Java programs get on Spark. */
object JavaPairRDDMembers {
  def countByKeyApprox$default$2(rdd: JavaPairRDD[_, _]): Double = 0.95

  def construct[K, V](rdd: RDD[(K, V)], keys: ClassTag[K], values: ClassTag[V]): RDD[(K, V)] = rdd

  def fromRDD[K, V](rdd: RDD[(K, V)], keys: ClassTag[K], values: ClassTag[V]): JavaPairRDD[K, V] =
    new JavaPairRDD(rdd)

  def kClassTag[K, V](rdd: JavaPairRDD[K, V]): ClassTag[K] = anyTag

  def vClassTag[K, V](rdd: JavaPairRDD[K, V]): ClassTag[V] = anyTag
}

object JavaHadoopRDDMembers {
  def mapPartitionsWithInputSplit$default$2(rdd: JavaHadoopRDD[_, _]): Boolean = false

  def construct[K, V](rdd: HadoopRDD[K, V], keys: ClassTag[K], values: ClassTag[V]): RDD[(K, V)] =
    rdd
}

object JavaNewHadoopRDDMembers {
  def mapPartitionsWithInputSplit$default$2(rdd: JavaNewHadoopRDD[_, _]): Boolean = false

  def construct[K, V](
      rdd: NewHadoopRDD[K, V],
      keys: ClassTag[K],
      values: ClassTag[V]
  ): RDD[(K, V)] = rdd
}

object JavaSparkContextMembers {
  def fakeClassTag[T]: ClassTag[T] = anyTag

  private def unionOf[T](sc: JavaSparkContext, rdds: Seq[RDD[T]]): RDD[T] = {
    require(rdds.nonEmpty, "Union called on no RDDs")
    sc.sc.union(rdds)(EngineRDD.tagOf(rdds.head))
  }

  def union[T](sc: JavaSparkContext, rdds: Seq[JavaRDD[T]]): JavaRDD[T] =
    unionOf(sc, rdds.map(_.rdd)).toJavaRDD()

  def union[K, V](sc: JavaSparkContext, rdds: Seq[JavaPairRDD[K, V]]): JavaPairRDD[K, V] =
    new JavaPairRDD(unionOf(sc, rdds.map(_.rdd)))

  def union(sc: JavaSparkContext, rdds: Seq[JavaDoubleRDD]): JavaDoubleRDD =
    new JavaDoubleRDD(unionOf(sc, rdds.map(_.rdd)))
}
