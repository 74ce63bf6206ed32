package org.apache.spark.util.collection

// This package has what GraphX takes from Spark's core.

/** So many bits. */
class BitSet private (private val bits: java.util.BitSet) extends Serializable {
  def this(numBits: Int) = this(new java.util.BitSet(numBits))

  private def changedCopy(change: java.util.BitSet => Unit): BitSet = {
    val copy = bits.clone().asInstanceOf[java.util.BitSet]
    change(copy)
    new BitSet(copy)
  }

  def &(other: BitSet): BitSet = changedCopy(_.and(other.bits))

  def |(other: BitSet): BitSet = changedCopy(_.or(other.bits))

  def andNot(other: BitSet): BitSet = changedCopy(_.andNot(other.bits))

  def set(index: Int): Unit = bits.set(index)

  def unset(index: Int): Unit = bits.clear(index)

  def get(index: Int): Boolean = bits.get(index)

  def cardinality(): Int = bits.cardinality

  /** Returns -1 if there is none. */
  def nextSetBit(fromIndex: Int): Int = bits.nextSetBit(fromIndex)

  def iterator: Iterator[Int] = new scala.collection.AbstractIterator[Int] {
    private var at = nextSetBit(0)

    override def hasNext: Boolean = at >= 0

    override def next(): Int = {
      val index = at
      at = nextSetBit(index + 1)
      index
    }
  }
}
