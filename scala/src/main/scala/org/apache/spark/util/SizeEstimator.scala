package org.apache.spark.util

import dev.weft.memory.Footprint

/** The heap that an object holds, as Weft's own budget counts it. */
object SizeEstimator {
  def estimate(obj: AnyRef): Long = new Footprint().add(obj)
}
