package dev.weft.scala

/** What differs between the versions of Scala. */
object Versioned {
  type Once[+A] = TraversableOnce[A]

  final val HasOldTuples = true

  def iteratorOf[A](items: Once[A]): Iterator[A] = items.toIterator

  def seqOf[A](items: Array[A]): Seq[A] = items
}
