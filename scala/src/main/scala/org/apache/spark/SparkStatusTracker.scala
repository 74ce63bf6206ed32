package org.apache.spark

import org.apache.spark.api.java.JavaSparkContext

/** The progress of recent jobs. It follows the events, so it can lag a moment behind. */
final class SparkStatusTracker private[spark] (sc: SparkContext) {
  private val tracker = new JavaSparkContext(sc).statusTracker

  def getJobIdsForGroup(jobGroup: String): Array[Int] = tracker.getJobIdsForGroup(jobGroup)

  def getActiveStageIds(): Array[Int] = tracker.getActiveStageIds

  def getActiveJobIds(): Array[Int] = tracker.getActiveJobIds

  def getJobInfo(jobId: Int): Option[SparkJobInfo] = Option(tracker.getJobInfo(jobId))

  def getStageInfo(stageId: Int): Option[SparkStageInfo] = Option(tracker.getStageInfo(stageId))

  def getExecutorInfos: Array[SparkExecutorInfo] = tracker.getExecutorInfos
}
