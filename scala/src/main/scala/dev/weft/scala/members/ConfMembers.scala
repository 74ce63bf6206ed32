package dev.weft.scala.members

import dev.weft.scala.Converters
import org.apache.spark.SparkConf
import org.apache.spark.sql.{DataFrameReader, Dataset, RuntimeConfig, SparkSession}

// Each object in this package has the members of one shared class that need Scala's library. The
// loader finds them by name: see dev.weft.compat.ScalaLinks.

object SparkConfMembers {
  def setJars(conf: SparkConf, jars: Seq[String]): SparkConf = conf.setJars(jars.toArray)

  def setAll(conf: SparkConf, settings: Iterable[(String, String)]): SparkConf =
    settings.foldLeft(conf) { case (same, (key, value)) => same.set(key, value) }

  def setExecutorEnv(conf: SparkConf, variables: Seq[(String, String)]): SparkConf =
    conf.setExecutorEnv(variables.toArray)

  def getExecutorEnv(conf: SparkConf): Seq[(String, String)] =
    conf.getAllWithPrefix("spark.executorEnv.").toList
}

object StorageLevelMembers {
  def apply$default$4: Int = 1
}

object RuntimeConfigMembers {
  def getAll(conf: RuntimeConfig): Map[String, String] = Converters.mapOf(conf.entries)
}

object SparkSessionBuilderMembers {
  def config(builder: SparkSession.Builder, settings: Map[String, Any]): SparkSession.Builder =
    builder.config(Converters.javaMap(settings))
}

object SparkSessionMembers {
  def time[T](session: SparkSession, f: => T): T = {
    val start = System.nanoTime
    val result = f
    println(s"Time taken: ${(System.nanoTime - start) / 1000000} ms")
    result
  }

  def getDefaultSession: Option[SparkSession] = SparkSession.getActiveSession
}

object DataFrameReaderMembers {
  def textFile(reader: DataFrameReader, paths: Seq[String]): Dataset[String] =
    reader.textFile(paths.mkString(","))
}
