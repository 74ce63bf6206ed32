package org.apache.spark.rdd

import scala.reflect.ClassTag

import org.apache.hadoop.io.Writable
import org.apache.hadoop.io.compress.CompressionCodec
import org.apache.hadoop.mapred.SequenceFileOutputFormat
import org.apache.spark.internal.Logging

/** What an RDD of pairs can do if Hadoop has `Writable`s for its keys and values. */
class SequenceFileRDDFunctions[K, V](
    self: RDD[(K, V)],
    keyClass: Class[_ <: Writable],
    valueClass: Class[_ <: Writable]
)(implicit toKey: K => Writable, kt: ClassTag[K], toValue: V => Writable, vt: ClassTag[V])
    extends Logging
    with Serializable {
  def saveAsSequenceFile(path: String, codec: Option[Class[_ <: CompressionCodec]] = None): Unit = {
    val (key, value) = (toKey, toValue)
    val format = classOf[SequenceFileOutputFormat[Writable, Writable]]
    self
      .map(pair => (key(pair._1), value(pair._2)))
      .saveAsHadoopFile(path, keyClass, valueClass, format, codec = codec)
  }
}
