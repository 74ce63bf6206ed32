package org.apache.spark.rdd

import java.{lang => jl}

import scala.collection.{Map, mutable}
import scala.reflect.ClassTag

import dev.weft.io.save.Sinks
import dev.weft.operations._
import dev.weft.operator.{JoinKind, Aggregator => KeyAggregator}
import dev.weft.scala.Converters._
import dev.weft.scala.Functions._
import dev.weft.scala.Versioned.{Once, seqOf}
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.io.compress.CompressionCodec
import org.apache.hadoop.mapred.{JobConf, OutputFormat}
import org.apache.hadoop.mapreduce.{OutputFormat => NewOutputFormat}
import org.apache.spark.internal.Logging
import org.apache.spark.partial.{BoundedDouble, PartialResult}
import org.apache.spark.serializer.Serializer
import org.apache.spark.{HashPartitioner, Partitioner}

/** What an RDD of keys and values can do. Keys match by `equals`, and arrays by their content. */
class PairRDDFunctions[K, V](self: RDD[(K, V)])(implicit
    kt: ClassTag[K],
    vt: ClassTag[V],
    ord: Ordering[K] = null
) extends Logging
    with Serializable {
  private def node = self.weftNode

  private def hadoop = node.driver.hadoop

  private def nodesWith(others: Seq[RDD[_]]) =
    javaList[BoundNode[_]]((self +: others).map(_.weftNode))

  private def defaultPartitioner(others: RDD[_]*) = Keyed.defaultPartitioner(nodesWith(others))

  def keys: RDD[K] = self.derive(Mapping.keys(node))

  def values: RDD[V] = self.derive(Mapping.values(node))

  def mapValues[U](f: V => U): RDD[(K, U)] = self.derive(Keyed.mapValues(node, new Unary(f)))

  def flatMapValues[U](f: V => Once[U]): RDD[(K, U)] =
    self.derive(Keyed.flatMapValues(node, new Flat(f)))

  def partitionBy(partitioner: Partitioner): RDD[(K, V)] = {
    val placed = Keyed.partitionBy(node, partitioner)
    if (placed eq node) self else self.derive(placed)
  }

  def reduceByKey(func: (V, V) => V): RDD[(K, V)] = reduceByKey(defaultPartitioner(), func)

  def reduceByKey(func: (V, V) => V, numPartitions: Int): RDD[(K, V)] =
    reduceByKey(new HashPartitioner(numPartitions), func)

  /** The function must be associative. It gets each key's values in their order. */
  def reduceByKey(partitioner: Partitioner, func: (V, V) => V): RDD[(K, V)] =
    self.derive(Keyed.reduce(node, new Binary(func), partitioner))

  def reduceByKeyLocally(func: (V, V) => V): Map[K, V] = reduceByKey(func).collectAsMap()

  def foldByKey(zeroValue: V)(func: (V, V) => V): RDD[(K, V)] =
    aggregateByKey(zeroValue)(func, func)

  def foldByKey(zeroValue: V, numPartitions: Int)(func: (V, V) => V): RDD[(K, V)] =
    aggregateByKey(zeroValue, numPartitions)(func, func)

  def foldByKey(zeroValue: V, partitioner: Partitioner)(func: (V, V) => V): RDD[(K, V)] =
    aggregateByKey(zeroValue, partitioner)(func, func)

  def aggregateByKey[U: ClassTag](
      zeroValue: U
  )(seqOp: (U, V) => U, combOp: (U, U) => U): RDD[(K, U)] =
    aggregateByKey(zeroValue, defaultPartitioner())(seqOp, combOp)

  def aggregateByKey[U: ClassTag](zeroValue: U, numPartitions: Int)(
      seqOp: (U, V) => U,
      combOp: (U, U) => U
  ): RDD[(K, U)] =
    aggregateByKey(zeroValue, new HashPartitioner(numPartitions))(seqOp, combOp)

  /** Each key gets its own copy of the zero, once in each input partition. */
  def aggregateByKey[U: ClassTag](zeroValue: U, partitioner: Partitioner)(
      seqOp: (U, V) => U,
      combOp: (U, U) => U
  ): RDD[(K, U)] =
    self.derive(Keyed.fold(node, zeroValue, new Binary(seqOp), new Binary(combOp), partitioner))

  def combineByKey[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C
  ): RDD[(K, C)] =
    combineByKey(createCombiner, mergeValue, mergeCombiners, defaultPartitioner())

  def combineByKey[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C,
      numPartitions: Int
  ): RDD[(K, C)] =
    combineByKey(createCombiner, mergeValue, mergeCombiners, new HashPartitioner(numPartitions))

  /** The serializer is ignored. */
  def combineByKey[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C,
      partitioner: Partitioner,
      mapSideCombine: Boolean = true,
      serializer: Serializer = null
  ): RDD[(K, C)] = {
    val by = new KeyAggregator(
      new Unary(createCombiner),
      new Binary(mergeValue),
      new Binary(mergeCombiners)
    )
    self.derive(Keyed.combine(node, by, partitioner, mapSideCombine))
  }

  def combineByKeyWithClassTag[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C
  )(implicit ct: ClassTag[C]): RDD[(K, C)] =
    combineByKey(createCombiner, mergeValue, mergeCombiners, defaultPartitioner())

  def combineByKeyWithClassTag[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C,
      numPartitions: Int
  )(implicit ct: ClassTag[C]): RDD[(K, C)] =
    combineByKey(createCombiner, mergeValue, mergeCombiners, new HashPartitioner(numPartitions))

  /** The serializer is ignored. */
  def combineByKeyWithClassTag[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C,
      partitioner: Partitioner,
      mapSideCombine: Boolean = true,
      serializer: Serializer = null
  )(implicit ct: ClassTag[C]): RDD[(K, C)] =
    combineByKey(createCombiner, mergeValue, mergeCombiners, partitioner, mapSideCombine)

  def groupByKey(): RDD[(K, Iterable[V])] = groupByKey(defaultPartitioner())

  def groupByKey(numPartitions: Int): RDD[(K, Iterable[V])] = groupByKey(
    new HashPartitioner(numPartitions)
  )

  /** A group keeps its values in their order. A large one lies on disk, and can be iterated again.
    */
  def groupByKey(partitioner: Partitioner): RDD[(K, Iterable[V])] = grouped(partitioner)

  private def grouped[G](to: Partitioner, others: RDD[_]*): RDD[(K, G)] =
    self.derive(Keyed.grouped(nodesWith(others), to, new Groups[K, G]))

  def join[W](other: RDD[(K, W)]): RDD[(K, (V, W))] =
    join(other, defaultPartitioner(other))

  def join[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (V, W))] =
    join(other, new HashPartitioner(numPartitions))

  def join[W](other: RDD[(K, W)], partitioner: Partitioner): RDD[(K, (V, W))] =
    joined(other, JoinKind.INNER, partitioner)

  def leftOuterJoin[W](other: RDD[(K, W)]): RDD[(K, (V, Option[W]))] =
    leftOuterJoin(other, defaultPartitioner(other))

  def leftOuterJoin[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (V, Option[W]))] =
    leftOuterJoin(other, new HashPartitioner(numPartitions))

  def leftOuterJoin[W](other: RDD[(K, W)], partitioner: Partitioner): RDD[(K, (V, Option[W]))] =
    joined(other, JoinKind.LEFT_OUTER, partitioner)

  def rightOuterJoin[W](other: RDD[(K, W)]): RDD[(K, (Option[V], W))] =
    rightOuterJoin(other, defaultPartitioner(other))

  def rightOuterJoin[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (Option[V], W))] =
    rightOuterJoin(other, new HashPartitioner(numPartitions))

  def rightOuterJoin[W](other: RDD[(K, W)], partitioner: Partitioner): RDD[(K, (Option[V], W))] =
    joined(other, JoinKind.RIGHT_OUTER, partitioner)

  def fullOuterJoin[W](other: RDD[(K, W)]): RDD[(K, (Option[V], Option[W]))] =
    fullOuterJoin(other, defaultPartitioner(other))

  def fullOuterJoin[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (Option[V], Option[W]))] =
    fullOuterJoin(other, new HashPartitioner(numPartitions))

  def fullOuterJoin[W](
      other: RDD[(K, W)],
      partitioner: Partitioner
  ): RDD[(K, (Option[V], Option[W]))] =
    joined(other, JoinKind.FULL_OUTER, partitioner)

  private def joined[R](other: RDD[_], kind: JoinKind, to: Partitioner): RDD[(K, R)] =
    self.derive(Keyed.join[K, R](node, other.weftNode, kind, new AsOption, to))

  def cogroup[W](other: RDD[(K, W)]): RDD[(K, (Iterable[V], Iterable[W]))] =
    cogroup(other, defaultPartitioner(other))

  def cogroup[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (Iterable[V], Iterable[W]))] =
    cogroup(other, new HashPartitioner(numPartitions))

  def cogroup[W](
      other: RDD[(K, W)],
      partitioner: Partitioner
  ): RDD[(K, (Iterable[V], Iterable[W]))] =
    grouped(partitioner, other)

  def groupWith[W](other: RDD[(K, W)]): RDD[(K, (Iterable[V], Iterable[W]))] = cogroup(other)

  def cogroup[W1, W2](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)]
  ): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2]))] =
    cogroup(other1, other2, defaultPartitioner(other1, other2))

  def cogroup[W1, W2](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      numPartitions: Int
  ): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2]))] =
    cogroup(other1, other2, new HashPartitioner(numPartitions))

  def cogroup[W1, W2](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      partitioner: Partitioner
  ): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2]))] =
    grouped(partitioner, other1, other2)

  def groupWith[W1, W2](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)]
  ): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2]))] = cogroup(other1, other2)

  def cogroup[W1, W2, W3](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      other3: RDD[(K, W3)]
  ): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2], Iterable[W3]))] =
    cogroup(other1, other2, other3, defaultPartitioner(other1, other2, other3))

  def cogroup[W1, W2, W3](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      other3: RDD[(K, W3)],
      numPartitions: Int
  ): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2], Iterable[W3]))] =
    cogroup(other1, other2, other3, new HashPartitioner(numPartitions))

  def cogroup[W1, W2, W3](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      other3: RDD[(K, W3)],
      partitioner: Partitioner
  ): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2], Iterable[W3]))] =
    grouped(partitioner, other1, other2, other3)

  def groupWith[W1, W2, W3](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      other3: RDD[(K, W3)]
  ): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2], Iterable[W3]))] =
    cogroup(other1, other2, other3)

  def subtractByKey[W: ClassTag](other: RDD[(K, W)]): RDD[(K, V)] =
    subtractByKey(other, Sets.ownPartitioner(node))

  def subtractByKey[W: ClassTag](other: RDD[(K, W)], numPartitions: Int): RDD[(K, V)] =
    subtractByKey(other, new HashPartitioner(numPartitions))

  def subtractByKey[W: ClassTag](other: RDD[(K, W)], p: Partitioner): RDD[(K, V)] =
    self.derive(Keyed.subtractByKey(node, other.weftNode, p))

  def sampleByKey(
      withReplacement: Boolean,
      fractions: Map[K, Double],
      seed: Long = Sampling.anySeed
  ): RDD[(K, V)] =
    self.derive(Sampling.byKey(node, withReplacement, fractionOf(fractions), seed))

  /** Takes exactly the fraction of each key's records, rounded up. Runs a job to count them. */
  def sampleByKeyExact(
      withReplacement: Boolean,
      fractions: Map[K, Double],
      seed: Long = Sampling.anySeed
  ): RDD[(K, V)] =
    self.derive(Sampling.byKeyExact(node, withReplacement, fractionOf(fractions), seed))

  /** The map itself is asked, since it may have a default. */
  private def fractionOf(fractions: Map[K, Double]) = {
    require(fractions.values.forall(_ >= 0), "Negative sampling rates.")
    new Unary(fractions.asInstanceOf[K => jl.Double])
  }

  def countByKey(): Map[K, Long] = mapOf(Keyed.countByKey(node)).asInstanceOf[Map[K, Long]]

  def countByKeyApprox(
      timeout: Long,
      confidence: Double = 0.95
  ): PartialResult[Map[K, BoundedDouble]] =
    keys.countByValueApprox(timeout, confidence)

  def countApproxDistinctByKey(relativeSD: Double = 0.05): RDD[(K, Long)] =
    countApproxDistinctByKey(relativeSD, defaultPartitioner())

  def countApproxDistinctByKey(relativeSD: Double, numPartitions: Int): RDD[(K, Long)] =
    countApproxDistinctByKey(relativeSD, new HashPartitioner(numPartitions))

  def countApproxDistinctByKey(relativeSD: Double, partitioner: Partitioner): RDD[(K, Long)] =
    self.derive(
      DistinctCounts.byKey(node, relativeSD, partitioner).asInstanceOf[BoundNode[(K, Long)]]
    )

  def countApproxDistinctByKey(p: Int, sp: Int, partitioner: Partitioner): RDD[(K, Long)] =
    countApproxDistinctByKey(DistinctCounts.errorOf(p, sp), partitioner)

  /** Of a key's several values, the last one stays. */
  def collectAsMap(): Map[K, V] = {
    val pairs = self.collect()
    val map = new mutable.HashMap[K, V]
    map.sizeHint(pairs.length)
    map ++= pairs
  }

  /** Computes only the key's partition if there is a partitioner. */
  def lookup(key: K): Seq[V] = {
    val found = arrayOf(Actions.lookup(node, key).iterator)
    if (self.partitioner.isEmpty) seqOf(found) else found.toBuffer.toSeq
  }

  def saveAsHadoopFile[F <: OutputFormat[K, V]](path: String)(implicit fm: ClassTag[F]): Unit =
    saveAsHadoopFile(path, kt.runtimeClass, vt.runtimeClass, fm.runtimeClass.asInstanceOf[Class[F]])

  def saveAsHadoopFile[F <: OutputFormat[K, V]](path: String, codec: Class[_ <: CompressionCodec])(
      implicit fm: ClassTag[F]
  ): Unit =
    saveAsHadoopFile(
      path,
      kt.runtimeClass,
      vt.runtimeClass,
      fm.runtimeClass.asInstanceOf[Class[F]],
      codec
    )

  def saveAsHadoopFile(
      path: String,
      keyClass: Class[_],
      valueClass: Class[_],
      outputFormatClass: Class[_ <: OutputFormat[_, _]],
      codec: Class[_ <: CompressionCodec]
  ): Unit =
    saveAsHadoopFile(
      path,
      keyClass,
      valueClass,
      outputFormatClass,
      new JobConf(hadoop.configuration),
      Option(codec)
    )

  def saveAsHadoopFile(
      path: String,
      keyClass: Class[_],
      valueClass: Class[_],
      outputFormatClass: Class[_ <: OutputFormat[_, _]],
      conf: JobConf = new JobConf(self.context.hadoopConfiguration),
      codec: Option[Class[_ <: CompressionCodec]] = None
  ): Unit =
    Saves.save(
      node,
      Sinks
        .oldApiFile[K, V](hadoop, conf, path, keyClass, valueClass, outputFormatClass, codec.orNull)
    )

  def saveAsHadoopDataset(conf: JobConf): Unit =
    Saves.save(node, Sinks.oldApiDataset[K, V](hadoop, conf))

  def saveAsNewAPIHadoopFile[F <: NewOutputFormat[K, V]](
      path: String
  )(implicit fm: ClassTag[F]): Unit =
    saveAsNewAPIHadoopFile(
      path,
      kt.runtimeClass,
      vt.runtimeClass,
      fm.runtimeClass.asInstanceOf[Class[F]]
    )

  def saveAsNewAPIHadoopFile(
      path: String,
      keyClass: Class[_],
      valueClass: Class[_],
      outputFormatClass: Class[_ <: NewOutputFormat[_, _]],
      conf: Configuration = self.context.hadoopConfiguration
  ): Unit =
    Saves.save(
      node,
      Sinks.newApiFile[K, V](hadoop, conf, path, keyClass, valueClass, outputFormatClass)
    )

  def saveAsNewAPIHadoopDataset(conf: Configuration): Unit =
    Saves.save(node, Sinks.newApiDataset[K, V](hadoop, conf))
}

object PairRDDFunctions {

  /** Internal: the engine takes only tuples for pairs, where Spark takes any `Product2`. */
  def plainPairs[K, V](rdd: RDD[_ <: Product2[K, V]]): RDD[(K, V)] =
    if (rdd.elementClassTag.runtimeClass == classOf[(_, _)]) rdd.asInstanceOf[RDD[(K, V)]]
    else
      rdd.mapPartitions(
        _.map {
          case pair: (K @unchecked, V @unchecked) => pair
          case other                              => (other._1, other._2)
        },
        preservesPartitioning = true
      )
}
