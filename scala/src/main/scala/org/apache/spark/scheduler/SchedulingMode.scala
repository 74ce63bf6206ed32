package org.apache.spark.scheduler

/** How jobs that run at once share the cores. */
object SchedulingMode extends Enumeration {
  type SchedulingMode = Value

  val FAIR, FIFO, NONE = Value
}
