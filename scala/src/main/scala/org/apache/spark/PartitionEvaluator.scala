package org.apache.spark

/** Computes one partition from those of one or two parents. */
trait PartitionEvaluator[T, U] {
  def eval(partitionIndex: Int, inputs: Iterator[T]*): Iterator[U]
}

/** Travels to the tasks, each of which makes an evaluator of its own. */
trait PartitionEvaluatorFactory[T, U] extends Serializable {
  def createEvaluator(): PartitionEvaluator[T, U]
}
