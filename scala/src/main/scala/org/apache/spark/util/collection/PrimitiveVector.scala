package org.apache.spark.util.collection

import scala.reflect.ClassTag

/** An array that grows. */
class PrimitiveVector[@specialized(Long, Int, Double) V: ClassTag](initialSize: Int = 64) {
  private var count = 0

  // Only an assignment reaches the field of a specialised class.
  protected var elements: Array[V] = _
  elements = new Array[V](initialSize)

  def size: Int = count

  /** Longer than `size`, unless it is trimmed. */
  def array: Array[V] = elements

  def apply(index: Int): V = {
    require(index < count)
    elements(index)
  }

  def +=(value: V): Unit = {
    if (count == elements.length) resize(math.max(1, 2 * count))
    elements(count) = value
    count += 1
  }

  def trim(): PrimitiveVector[V] = resize(count)

  protected def resize(capacity: Int): PrimitiveVector[V] = {
    val resized = new Array[V](capacity)
    System.arraycopy(elements, 0, resized, 0, count)
    elements = resized
    this
  }
}
