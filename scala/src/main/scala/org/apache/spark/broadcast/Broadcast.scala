package org.apache.spark.broadcast

/** For the compiler alone: Weft's class is loaded in its place. Declared in Java, `value` would
  * have an empty parameter list, and the shell would refuse `table.value(key)`.
  */
abstract class Broadcast[T] private (val id: Long) extends Serializable {
  def value: T

  def unpersist(): Unit

  def unpersist(blocking: Boolean): Unit

  def destroy(): Unit
}
