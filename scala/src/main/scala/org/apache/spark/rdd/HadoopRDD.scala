package org.apache.spark.rdd

import scala.reflect.ClassTag

import dev.weft.io.hadoop.HadoopSources
import dev.weft.operations.{BoundNode, Inputs}
import dev.weft.scala.Functions.OfPartitionWith
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.mapred.{InputFormat, InputSplit, JobConf}
import org.apache.hadoop.mapreduce
import org.apache.spark.SparkContext
import org.apache.spark.storage.StorageLevel

/** What a format of Hadoop's `mapred` API reads. */
final class HadoopRDD[K, V] private[spark] (
    sc: SparkContext,
    @transient private val node: BoundNode[(K, V)]
) extends EngineRDD[(K, V)](sc) {
  weftNode

  def this(
      sc: SparkContext,
      conf: JobConf,
      inputFormatClass: Class[_ <: InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      minPartitions: Int
  ) = this(sc, HadoopRDD.node(sc, conf, null, inputFormatClass, minPartitions))

  override private[rdd] def makeWeftNode(): BoundNode[(K, V)] = node

  override def persist(storageLevel: StorageLevel): this.type = super.persist(storageLevel)

  def mapPartitionsWithInputSplit[U: ClassTag](
      f: (InputSplit, Iterator[(K, V)]) => Iterator[U],
      preservesPartitioning: Boolean = false
  ): RDD[U] = derive(Inputs.withSplits(node, new OfPartitionWith(f), preservesPartitioning))
}

private[spark] object HadoopRDD {
  private def node[K, V](
      sc: SparkContext,
      conf: Configuration,
      path: String,
      format: Class[_ <: InputFormat[K, V]],
      minPartitions: Int
  ): BoundNode[(K, V)] = {
    val driver = sc.weftContext.driver
    Inputs.oldApi(
      driver,
      path,
      HadoopSources.oldApi[K, V](driver.hadoop, conf, path, format, minPartitions)
    )
  }

  def reading[K, V](
      sc: SparkContext,
      conf: Configuration,
      path: String,
      format: Class[_ <: InputFormat[K, V]],
      minPartitions: Int
  ): RDD[(K, V)] = new HadoopRDD(sc, node(sc, conf, path, format, minPartitions))
}

/** What a format of Hadoop's `mapreduce` API reads. */
final class NewHadoopRDD[K, V] private[spark] (
    sc: SparkContext,
    @transient private val node: BoundNode[(K, V)]
) extends EngineRDD[(K, V)](sc) {
  weftNode

  def this(
      sc: SparkContext,
      inputFormatClass: Class[_ <: mapreduce.InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      conf: Configuration
  ) = this(sc, NewHadoopRDD.node(sc, conf, null, inputFormatClass))

  override private[rdd] def makeWeftNode(): BoundNode[(K, V)] = node

  override def persist(storageLevel: StorageLevel): this.type = super.persist(storageLevel)

  def mapPartitionsWithInputSplit[U: ClassTag](
      f: (mapreduce.InputSplit, Iterator[(K, V)]) => Iterator[U],
      preservesPartitioning: Boolean = false
  ): RDD[U] = derive(Inputs.withSplits(node, new OfPartitionWith(f), preservesPartitioning))
}

private[spark] object NewHadoopRDD {
  private def node[K, V](
      sc: SparkContext,
      conf: Configuration,
      path: String,
      format: Class[_ <: mapreduce.InputFormat[K, V]]
  ): BoundNode[(K, V)] = {
    val driver = sc.weftContext.driver
    Inputs.newApi(driver, path, HadoopSources.newApi[K, V](driver.hadoop, conf, path, format))
  }

  def reading[K, V](
      sc: SparkContext,
      conf: Configuration,
      path: String,
      format: Class[_ <: mapreduce.InputFormat[K, V]]
  ): RDD[(K, V)] = new NewHadoopRDD(sc, node(sc, conf, path, format))
}
