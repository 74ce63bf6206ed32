package dev.weft.scala

import java.{util => ju}

/** The values of one key. It is a `Seq` and prints as Spark's does, but a large one lies on disk.
  */
@SerialVersionUID(1L)
final class GroupSeq[T](values: ju.Collection[T]) extends Seq[T] with Serializable {
  override def iterator: Iterator[T] = Converters.scalaIterator(values.iterator)

  override def length: Int = values.size

  override def isEmpty: Boolean = values.isEmpty

  /** A program that goes by index needs the group on the heap, where Spark always has it. */
  @transient private lazy val loaded = new ju.ArrayList[T](values)

  override def apply(index: Int): T = values match {
    case list: ju.List[T] => list.get(index)
    case _ if index == 0  => values.iterator.next()
    case _                => loaded.get(index)
  }

  override def toString: String =
    mkString(if (Versioned.HasOldTuples) "CompactBuffer(" else "Seq(", ", ", ")")
}
