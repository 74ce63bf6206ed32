package dev.weft.scala.members

import org.apache.spark.metrics.MetricsSystem
import org.apache.spark.util.{AccumulatorV2, TaskCompletionListener, TaskFailureListener}
import org.apache.spark.{Partition, SparkContext, SparkEnv, TaskContext}

object TaskContextMembers {
  def addTaskCompletionListener[U](task: TaskContext, f: TaskContext => U): TaskContext =
    task.addTaskCompletionListener(new TaskCompletionListener {
      override def onTaskCompletion(context: TaskContext): Unit = f(context)
    })

  def addTaskFailureListener(task: TaskContext, f: (TaskContext, Throwable) => Unit): TaskContext =
    task.addTaskFailureListener(new TaskFailureListener {
      override def onTaskFailure(context: TaskContext, error: Throwable): Unit = f(context, error)
    })
}

/** What the compiler makes a class call for the methods that it inherits from Spark's trait. */
object PartitionMembers {
  def hashCode$(partition: Partition): Int = partition.index

  def equals$(partition: Partition, other: Any): Boolean = partition eq other.asInstanceOf[AnyRef]
}

object SparkEnvMembers {
  def metricsSystem(env: SparkEnv): MetricsSystem = MetricsSystem
}

object AccumulatorV2Members {
  def excludeFromHeartbeat(accumulator: AccumulatorV2[_, _]): Boolean = false

  def register(
      accumulator: AccumulatorV2[_, _],
      sc: SparkContext,
      name: Option[String],
      countFailedValues: Boolean
  ): Unit = accumulator.register(sc.weftContext, name, countFailedValues)
}
