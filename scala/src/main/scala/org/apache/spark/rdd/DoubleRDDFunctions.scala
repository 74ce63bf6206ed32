package org.apache.spark.rdd

import dev.weft.operations.{Approximations, BoundNode, Statistics}
import org.apache.spark.internal.Logging
import org.apache.spark.partial.{BoundedDouble, PartialResult}
import org.apache.spark.util.StatCounter

/** What an RDD of numbers can do. */
class DoubleRDDFunctions(self: RDD[Double]) extends Logging with Serializable {
  private def node = self.weftNode.asInstanceOf[BoundNode[java.lang.Double]]

  def sum(): Double = self.fold(0.0)(_ + _)

  def stats(): StatCounter = Statistics.of(node)

  def mean(): Double = stats().mean

  def variance(): Double = stats().variance

  def stdev(): Double = stats().stdev

  def sampleStdev(): Double = stats().sampleStdev

  def sampleVariance(): Double = stats().sampleVariance

  def popStdev(): Double = stats().popStdev

  def popVariance(): Double = stats().popVariance

  def meanApprox(timeout: Long, confidence: Double = 0.95): PartialResult[BoundedDouble] =
    PartialResult.of(Approximations.mean(node, timeout, confidence))

  def sumApprox(timeout: Long, confidence: Double = 0.95): PartialResult[BoundedDouble] =
    PartialResult.of(Approximations.sum(node, timeout, confidence))

  /** The bounds of equal buckets from the least number to the greatest, and their counts. */
  def histogram(bucketCount: Int): (Array[Double], Array[Long]) =
    Statistics.histogram(node, bucketCount)

  /** Each bucket holds its lower bound, and the last its upper bound too. */
  def histogram(buckets: Array[Double], evenBuckets: Boolean = false): Array[Long] =
    Statistics.histogram(node, buckets, evenBuckets)
}
