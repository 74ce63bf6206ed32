package dev.weft.scala

import java.{util => ju}

/** The values of one key. It is a `Seq` and prints as Spark's does, but a large one lies on disk.
  */
@SerialVersionUID(1L)
final class GroupSeq[T](values: ju.Collection[T]) extends Seq[T] with Serializable {
  override def iterator: Iterator[T] = Converters.scalaIterator(values.iterator)

  override def length: Int = values.size

  override def isEmpty: Boolean = values.isEmpty

  override def apply(index: Int): T = values match {
    case list: ju.List[T]                  => list.get(index)
    case _ if index >= 0 && index < length => iterator.drop(index).next()
    case _                                 => throw new IndexOutOfBoundsException(index.toString)
  }

  override def toString: String =
    mkString(if (Versioned.HasOldTuples) "CompactBuffer(" else "Seq(", ", ", ")")
}
