package org.apache.spark

import scala.reflect.{ClassTag, classTag}

import org.apache.hadoop.io._

/** Turns a Scala value into what a sequence file holds. */
class WritableFactory[T](
    val writableClass: ClassTag[T] => Class[_ <: Writable],
    val convert: T => Writable
) extends Serializable

object WritableFactory {
  def simpleWritableFactory[T: ClassTag, W <: Writable: ClassTag](
      convert: T => W
  ): WritableFactory[T] = {
    val writable = classTag[W].runtimeClass.asSubclass(classOf[Writable])
    new WritableFactory[T](_ => writable, convert)
  }

  implicit def intWritableFactory: WritableFactory[Int] =
    simpleWritableFactory[Int, IntWritable](new IntWritable(_))

  implicit def longWritableFactory: WritableFactory[Long] =
    simpleWritableFactory[Long, LongWritable](new LongWritable(_))

  implicit def floatWritableFactory: WritableFactory[Float] =
    simpleWritableFactory[Float, FloatWritable](new FloatWritable(_))

  implicit def doubleWritableFactory: WritableFactory[Double] =
    simpleWritableFactory[Double, DoubleWritable](new DoubleWritable(_))

  implicit def booleanWritableFactory: WritableFactory[Boolean] =
    simpleWritableFactory[Boolean, BooleanWritable](new BooleanWritable(_))

  implicit def bytesWritableFactory: WritableFactory[Array[Byte]] =
    simpleWritableFactory[Array[Byte], BytesWritable](new BytesWritable(_))

  implicit def stringWritableFactory: WritableFactory[String] =
    simpleWritableFactory[String, Text](new Text(_))

  implicit def writableWritableFactory[T <: Writable: ClassTag]: WritableFactory[T] =
    simpleWritableFactory[T, T](identity)
}
