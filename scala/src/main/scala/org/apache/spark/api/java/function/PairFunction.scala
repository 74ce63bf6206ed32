package org.apache.spark.api.java.function

/** The Java API's function that gives a pair, which here is Scala's. */
trait PairFunction[T, K, V] extends java.io.Serializable {
  @throws[Exception]
  def call(record: T): (K, V)
}
