package org.apache.spark.util

import java.io.IOException

import scala.collection.mutable

import org.apache.hadoop.fs.Path
import org.apache.spark.SparkContext
import org.apache.spark.internal.Logging

/** For GraphX's loops: keeps the latest rounds cached, and checkpoints every so many of them. An
  * interval of -1 turns checkpoints off.
  */
abstract class PeriodicCheckpointer[T](val checkpointInterval: Int, val sc: SparkContext)
    extends Logging {
  private val cached = mutable.Queue.empty[T]
  private val checkpointed = mutable.Queue.empty[T]
  private var rounds = 0

  protected def checkpoint(data: T): Unit

  protected def isCheckpointed(data: T): Boolean

  protected def persist(data: T): Unit

  protected def unpersist(data: T): Unit

  protected def getCheckpointFiles(data: T): Iterable[String]

  /** Takes a round's data before it is computed. */
  def update(newData: T): Unit = {
    persist(newData)
    cached.enqueue(newData)
    while (cached.size > 3) unpersist(cached.dequeue())
    rounds += 1
    if (
      checkpointInterval != -1 && rounds % checkpointInterval == 0 && sc.getCheckpointDir.nonEmpty
    ) {
      checkpoint(newData)
      checkpointed.enqueue(newData)
      // A checkpoint is needed until the next is complete.
      while (checkpointed.size > 1 && isCheckpointed(checkpointed(1))) deleteOldest()
    }
  }

  def unpersistDataSet(): Unit = while (cached.nonEmpty) unpersist(cached.dequeue())

  def deleteAllCheckpoints(): Unit = while (checkpointed.nonEmpty) deleteOldest()

  private def deleteOldest(): Unit = getCheckpointFiles(checkpointed.dequeue()).foreach { file =>
    val path = new Path(file)
    try path.getFileSystem(sc.hadoopConfiguration).delete(path, true)
    catch { case e: IOException => logWarning(s"The old checkpoint $file cannot be deleted: $e") }
  }
}
