package org.apache.spark

/** Stops its task between two records once that is told to stop. */
class InterruptibleIterator[+T](val context: TaskContext, val delegate: Iterator[T])
    extends Iterator[T] {
  override def hasNext: Boolean = {
    context.killTaskIfInterrupted()
    delegate.hasNext
  }

  override def next(): T = delegate.next()
}
