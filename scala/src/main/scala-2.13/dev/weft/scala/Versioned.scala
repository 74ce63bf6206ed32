package dev.weft.scala

import scala.collection.immutable.ArraySeq

/** What differs between the versions of Scala. */
object Versioned {
  type Once[+A] = IterableOnce[A]

  final val HasOldTuples = false

  def iteratorOf[A](items: Once[A]): Iterator[A] = items.iterator

  def seqOf[A](items: Array[A]): Seq[A] = ArraySeq.unsafeWrapArray(items)
}
