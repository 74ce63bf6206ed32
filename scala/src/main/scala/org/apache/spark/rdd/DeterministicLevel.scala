package org.apache.spark.rdd

/** Whether a partition is the same each time that it is computed. */
object DeterministicLevel extends Enumeration {
  val DETERMINATE, UNORDERED, INDETERMINATE = Value
}
