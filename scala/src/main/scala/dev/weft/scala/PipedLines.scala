package dev.weft.scala

import scala.collection.mutable.ListBuffer

/** The lines that a program prints to a piped command: first its context, and then each record's.
  */
final class PipedLines[T](
    context: Option[(String => Unit) => Unit],
    element: Option[(T, String => Unit) => Unit]
) extends (Iterator[T] => Iterator[String])
    with Serializable {
  override def apply(records: Iterator[T]): Iterator[String] =
    context.iterator.flatMap(printed) ++ (element match {
      case Some(print) => records.flatMap(record => printed(print(record, _)))
      case None        => records.map(record => s"$record")
    })

  private def printed(print: (String => Unit) => Unit): List[String] = {
    val lines = ListBuffer.empty[String]
    print(line => lines += line)
    lines.toList
  }
}
