package org.apache.spark

import scala.reflect.ClassTag

import org.apache.hadoop.io._

/** Turns what a sequence file holds into a Scala value. */
class WritableConverter[T](
    val writableClass: ClassTag[T] => Class[_ <: Writable],
    val convert: Writable => T
) extends Serializable

object WritableConverter {
  def simpleWritableConverter[T, W <: Writable](convert: W => T)(implicit
      writable: ClassTag[W]
  ): WritableConverter[T] = new WritableConverter[T](
    _ => writable.runtimeClass.asSubclass(classOf[Writable]),
    value => convert(value.asInstanceOf[W])
  )

  def intWritableConverter(): WritableConverter[Int] =
    simpleWritableConverter[Int, IntWritable](_.get)

  def longWritableConverter(): WritableConverter[Long] =
    simpleWritableConverter[Long, LongWritable](_.get)

  def floatWritableConverter(): WritableConverter[Float] =
    simpleWritableConverter[Float, FloatWritable](_.get)

  def doubleWritableConverter(): WritableConverter[Double] =
    simpleWritableConverter[Double, DoubleWritable](_.get)

  def booleanWritableConverter(): WritableConverter[Boolean] =
    simpleWritableConverter[Boolean, BooleanWritable](_.get)

  def bytesWritableConverter(): WritableConverter[Array[Byte]] =
    simpleWritableConverter[Array[Byte], BytesWritable](_.copyBytes())

  def stringWritableConverter(): WritableConverter[String] =
    simpleWritableConverter[String, Text](_.toString)

  def writableWritableConverter[T <: Writable](): WritableConverter[T] =
    new WritableConverter[T](_.runtimeClass.asSubclass(classOf[Writable]), _.asInstanceOf[T])

  implicit def intWritableConverterFn: () => WritableConverter[Int] = () => intWritableConverter()

  implicit def longWritableConverterFn: () => WritableConverter[Long] = () =>
    longWritableConverter()

  implicit def floatWritableConverterFn: () => WritableConverter[Float] = () =>
    floatWritableConverter()

  implicit def doubleWritableConverterFn: () => WritableConverter[Double] = () =>
    doubleWritableConverter()

  implicit def booleanWritableConverterFn: () => WritableConverter[Boolean] = () =>
    booleanWritableConverter()

  implicit def bytesWritableConverterFn: () => WritableConverter[Array[Byte]] = () =>
    bytesWritableConverter()

  implicit def stringWritableConverterFn: () => WritableConverter[String] = () =>
    stringWritableConverter()

  implicit def writableWritableConverterFn[T <: Writable](implicit
      writable: ClassTag[T]
  ): () => WritableConverter[T] = () => simpleWritableConverter[T, T](identity)(writable)
}
