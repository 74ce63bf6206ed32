package dev.weft.scala.members

import scala.reflect.ClassTag

import dev.weft.scala.Converters.anyTag
import org.apache.spark.api.java._
import org.apache.spark.rdd.{EngineRDD, HadoopRDD, NewHadoopRDD, RDD}

object JavaRDDLikeMembers {
  def classTag[T](rdd: JavaRDDLike[T, _]): ClassTag[T] = EngineRDD.tagOf(rdd.rdd)
}

object JavaRDDMembers {
  def construct[T](rdd: RDD[T], tag: ClassTag[T]): RDD[T] = rdd

  def fromRDD[T](rdd: RDD[T], tag: ClassTag[T]): JavaRDD[T] = rdd.toJavaRDD()
}

/** The Java API keeps no tags, so keys and values have the one that Java programs get on Spark. */
object JavaPairRDDMembers {
  def construct[K, V](rdd: RDD[(K, V)], keys: ClassTag[K], values: ClassTag[V]): RDD[(K, V)] = rdd

  def fromRDD[K, V](rdd: RDD[(K, V)], keys: ClassTag[K], values: ClassTag[V]): JavaPairRDD[K, V] =
    new JavaPairRDD(rdd)

  def kClassTag[K, V](rdd: JavaPairRDD[K, V]): ClassTag[K] = anyTag

  def vClassTag[K, V](rdd: JavaPairRDD[K, V]): ClassTag[V] = anyTag
}

object JavaHadoopRDDMembers {
  def construct[K, V](rdd: HadoopRDD[K, V], keys: ClassTag[K], values: ClassTag[V]): RDD[(K, V)] =
    rdd
}

object JavaNewHadoopRDDMembers {
  def construct[K, V](
      rdd: NewHadoopRDD[K, V],
      keys: ClassTag[K],
      values: ClassTag[V]
  ): RDD[(K, V)] = rdd
}

object JavaSparkContextMembers {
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
