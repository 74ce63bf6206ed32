package org.apache.spark.rdd

import scala.reflect.ClassTag

import dev.weft.scala.Versioned.seqOf
import org.apache.spark.internal.Logging
import org.apache.spark.{FutureAction, SimpleFutureAction}

/** The actions that return at once. */
class AsyncRDDActions[T: ClassTag](self: RDD[T]) extends Serializable with Logging {
  private def start[R](action: => R): FutureAction[R] =
    new SimpleFutureAction(self.context, () => action)

  def countAsync(): FutureAction[Long] = start(self.count())

  def collectAsync(): FutureAction[Seq[T]] = start(seqOf(self.collect()))

  def takeAsync(num: Int): FutureAction[Seq[T]] = start(seqOf(self.take(num)))

  def foreachAsync(f: T => Unit): FutureAction[Unit] = {
    self.context.clean(f)
    start(self.foreach(f))
  }

  def foreachPartitionAsync(f: Iterator[T] => Unit): FutureAction[Unit] = {
    self.context.clean(f)
    start(self.foreachPartition(f))
  }
}
