package org.apache.spark.util.collection

import java.util.Comparator

/** How elements and their keys lie in a buffer. */
abstract class SortDataFormat[K, Buffer] {
  def newKey(): K = null.asInstanceOf[K]

  protected def getKey(data: Buffer, pos: Int): K

  def getKey(data: Buffer, pos: Int, reuse: K): K = getKey(data, pos)

  def swap(data: Buffer, pos0: Int, pos1: Int): Unit

  def copyElement(src: Buffer, srcPos: Int, dst: Buffer, dstPos: Int): Unit

  def copyRange(src: Buffer, srcPos: Int, dst: Buffer, dstPos: Int, length: Int): Unit

  def allocate(length: Int): Buffer
}

/** A stable merge sort of such a buffer. */
class Sorter[K, Buffer](format: SortDataFormat[K, Buffer]) {
  def sort(data: Buffer, lo: Int, hi: Int, order: Comparator[_ >: K]): Unit = {
    val spare = format.allocate((hi - lo) / 2 + 1)
    val (leftKey, rightKey) = (format.newKey(), format.newKey())

    def isAfter(lefts: Buffer, left: Int, right: Int) =
      order.compare(format.getKey(lefts, left, leftKey), format.getKey(data, right, rightKey)) > 0

    def merge(from: Int, middle: Int, until: Int): Unit = {
      val lefts = middle - from
      format.copyRange(data, from, spare, 0, lefts)
      var left = 0
      var right = middle
      while (left < lefts) {
        val to = left + right - lefts
        if (right < until && isAfter(spare, left, right)) {
          format.copyElement(data, right, data, to)
          right += 1
        } else {
          format.copyElement(spare, left, data, to)
          left += 1
        }
      }
    }

    def sortRange(from: Int, until: Int): Unit = if (until - from > 1) {
      val middle = from + (until - from) / 2
      sortRange(from, middle)
      sortRange(middle, until)
      if (isAfter(data, middle - 1, middle)) merge(from, middle, until)
    }

    sortRange(lo, hi)
  }
}
