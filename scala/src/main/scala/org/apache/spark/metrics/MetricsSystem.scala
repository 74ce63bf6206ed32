package org.apache.spark.metrics

import org.apache.spark.internal.Logging
import org.apache.spark.metrics.source.Source

/** Where libraries such as Beam offer their metrics. Weft has no sinks, and says so. */
sealed class MetricsSystem extends Logging {
  private var sources = Vector.empty[Source]

  def registerSource(source: Source): Unit = synchronized {
    logWarning(
      s"The metrics of ${source.sourceName} are reported nowhere, since Weft has no sinks."
    )
    sources :+= source
  }

  def removeSource(source: Source): Unit = synchronized { sources = sources.filter(_ != source) }

  def getSourcesByName(sourceName: String): Seq[Source] =
    synchronized(sources.filter(_.sourceName == sourceName))
}

object MetricsSystem extends MetricsSystem
