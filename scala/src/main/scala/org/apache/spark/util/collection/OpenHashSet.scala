package org.apache.spark.util.collection

import scala.reflect.ClassTag

import dev.weft.core.Murmur

/** A set that only grows, and tells the position of each element, so that its user can keep values
  * in arrays beside it. The positions are Spark's, and with them the order of GraphX's sums.
  */
class OpenHashSet[@specialized(Long, Int) T: ClassTag](initialCapacity: Int) extends Serializable {
  import OpenHashSet._

  def this() = this(64)

  private var count = 0
  private var used = new BitSet(capacityFor(initialCapacity))

  // Only an assignment reaches the field of a specialised class.
  protected var slots: Array[T] = _
  slots = new Array[T](capacityFor(initialCapacity))

  def size: Int = count

  def capacity: Int = slots.length

  def getBitSet: BitSet = used

  def contains(k: T): Boolean = getPos(k) != INVALID_POS

  def getValue(pos: Int): T = slots(pos)

  def nextPos(fromPos: Int): Int = used.nextSetBit(fromPos)

  def iterator: Iterator[T] = used.iterator.map(pos => getValue(pos))

  /** Where the element is, or else the free slot where it belongs. */
  protected def slotOf(k: T): Int = {
    val mask = slots.length - 1
    var pos = Murmur.finish(Murmur.mix(0, k.hashCode), Integer.BYTES) & mask
    var step = 1
    while (used.get(pos) && slots(pos) != k) {
      pos = (pos + step) & mask
      step += 1
    }
    pos
  }

  def getPos(k: T): Int = {
    val pos = slotOf(k)
    if (used.get(pos)) pos else INVALID_POS
  }

  def add(k: T): Unit = {
    addWithoutResize(k)
    rehashIfNeeded(k, _ => (), (_, _) => ())
  }

  /** The position, with `NONEXISTENCE_MASK` if the element is new. `rehashIfNeeded` must follow. */
  def addWithoutResize(k: T): Int = {
    val pos = slotOf(k)
    if (used.get(pos)) pos
    else {
      slots(pos) = k
      used.set(pos)
      count += 1
      pos | NONEXISTENCE_MASK
    }
  }

  /** Tells the new capacity, and then each element's old and new position. `k` only selects the
    * specialised method.
    */
  def rehashIfNeeded(k: T, allocateFunc: Int => Unit, moveFunc: (Int, Int) => Unit): Unit =
    if (count > (MaxLoad * capacity).toInt) {
      require(capacity < (1 << 30), s"Can't contain more than $count elements")
      val oldSlots = slots
      val oldUsed = used
      allocateFunc(2 * oldSlots.length)
      slots = new Array[T](2 * oldSlots.length)
      used = new BitSet(slots.length)
      var from = oldUsed.nextSetBit(0)
      while (from >= 0) {
        val to = slotOf(oldSlots(from))
        slots(to) = oldSlots(from)
        used.set(to)
        moveFunc(from, to)
        from = oldUsed.nextSetBit(from + 1)
      }
    }
}

object OpenHashSet {
  val INVALID_POS: Int = -1
  val NONEXISTENCE_MASK: Int = Int.MinValue
  val POSITION_MASK: Int = Int.MaxValue

  private final val MaxLoad = 0.7

  private[collection] def capacityFor(wanted: Int): Int =
    if (wanted <= 1) 1 else Integer.highestOneBit(wanted - 1) << 1
}
