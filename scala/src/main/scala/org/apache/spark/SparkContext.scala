package org.apache.spark

import java.{lang => jl, util => ju}

import scala.collection.Map
import scala.collection.immutable.NumericRange
import scala.reflect.{ClassTag, classTag}

import dev.weft.api.{SparkContext => WeftContext}
import dev.weft.conf.{AppSettings, ClusterSettings, YarnSettings}
import dev.weft.driver.{Closures, LocalProperties}
import dev.weft.io.Configurations
import dev.weft.io.hadoop.HadoopSources
import dev.weft.operations.{Actions, BoundNode, Inputs, Layouts}
import dev.weft.scala.Converters.{anyTag, javaList, listOf, scalaIterator}
import dev.weft.scala.Functions.Unary
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.io.Writable
import org.apache.hadoop.mapred.{InputFormat, JobConf}
import org.apache.hadoop.mapreduce.{InputFormat => NewInputFormat}
import org.apache.spark.api.java.JavaSparkContext
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.input.PortableDataStream
import org.apache.spark.internal.Logging
import org.apache.spark.rdd.{EngineRDD, HadoopRDD, NewHadoopRDD, PlacedRDD, RDD}
import org.apache.spark.scheduler.{LiveListenerBus, SchedulingMode, SparkListenerInterface}
import org.apache.spark.storage.RDDInfo
import org.apache.spark.util.{
  AccumulatorV2,
  CollectionAccumulator,
  DoubleAccumulator,
  LongAccumulator
}

/** One application. Thread-safe.
  *
  * @param weftContext
  *   internal: the same application in the Java API
  */
class SparkContext private (val weftContext: WeftContext, isNew: Boolean) extends Logging {
  if (isNew) weftContext.twin(() => this)

  def this(config: SparkConf) = this(new WeftContext(config), true)

  def this() = this(new SparkConf())

  def this(master: String, appName: String, conf: SparkConf) =
    this(new WeftContext(master, appName, conf), true)

  def this(
      master: String,
      appName: String,
      sparkHome: String = null,
      jars: Seq[String] = Nil,
      environment: Map[String, String] = Map()
  ) = this(master, appName, SparkContext.confOf(sparkHome, jars, environment))

  private[spark] def this(master: String, appName: String) = this(master, appName, new SparkConf())

  private[spark] def this(master: String, appName: String, sparkHome: String) =
    this(master, appName, sparkHome, Nil, Map[String, String]())

  private[spark] def this(master: String, appName: String, sparkHome: String, jars: Seq[String]) =
    this(master, appName, sparkHome, jars, Map[String, String]())

  private def driver = weftContext.driver

  private def forJava = new JavaSparkContext(this)

  private def rdd[T: ClassTag](node: BoundNode[T]): RDD[T] = EngineRDD(this, node)

  def parallelize[T: ClassTag](seq: Seq[T], numSlices: Int = defaultParallelism): RDD[T] =
    (seq: Any) match {
      case ints: Range =>
        progression(ints.start, ints.step, ints.length, numSlices, longs = false)
      case numbers: NumericRange[_] if numbers.start.isInstanceOf[Long] =>
        val range = numbers.asInstanceOf[NumericRange[Long]]
        progression(range.start, range.step, range.length, numSlices, longs = true)
      case _ => rdd(Inputs.slices(driver, javaList(seq), numSlices))
    }

  private def progression[T: ClassTag](
      start: Long,
      step: Long,
      count: BigInt,
      slices: Int,
      longs: Boolean
  ): RDD[T] = rdd(
    Inputs.range(driver, start, step, count.bigInteger, slices, longs).asInstanceOf[BoundNode[T]]
  )

  def range(
      start: Long,
      end: Long,
      step: Long = 1,
      numSlices: Int = defaultParallelism
  ): RDD[Long] = {
    require(step != 0, "step cannot be 0")
    val count = (BigInt(end) - start + step - jl.Long.signum(step)) / step
    progression(start, step, count.max(0), numSlices, longs = true)
  }

  def makeRDD[T: ClassTag](seq: Seq[T], numSlices: Int = defaultParallelism): RDD[T] =
    parallelize(seq, numSlices)

  /** One partition for each record, which prefers the hosts given with it. */
  def makeRDD[T: ClassTag](seq: Seq[(T, Seq[String])]): RDD[T] =
    new PlacedRDD(parallelize(seq.map(_._1), math.max(seq.size, 1)), seq.map(_._2).toVector)

  def emptyRDD[T: ClassTag]: RDD[T] = rdd(Inputs.empty[T](driver))

  def textFile(path: String, minPartitions: Int = defaultMinPartitions): RDD[String] =
    rdd(Inputs.text(driver, path, minPartitions))

  def wholeTextFiles(
      path: String,
      minPartitions: Int = defaultMinPartitions
  ): RDD[(String, String)] =
    rdd(Inputs.wholeText(driver, path, minPartitions))

  def binaryFiles(
      path: String,
      minPartitions: Int = defaultMinPartitions
  ): RDD[(String, PortableDataStream)] = rdd(Inputs.binaryFiles(driver, path, minPartitions))

  def binaryRecords(
      path: String,
      recordLength: Int,
      conf: Configuration = hadoopConfiguration
  ): RDD[Array[Byte]] = rdd(
    Inputs.binaryRecords(
      driver,
      path,
      recordLength,
      Configurations.snapshot(conf, driver.hadoop.loader)
    )
  )

  def hadoopRDD[K, V](
      conf: JobConf,
      inputFormatClass: Class[_ <: InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      minPartitions: Int = defaultMinPartitions
  ): RDD[(K, V)] = new HadoopRDD(this, conf, inputFormatClass, keyClass, valueClass, minPartitions)

  def hadoopFile[K, V](
      path: String,
      inputFormatClass: Class[_ <: InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      minPartitions: Int = defaultMinPartitions
  ): RDD[(K, V)] =
    HadoopRDD.reading(this, hadoopConfiguration, path, inputFormatClass, minPartitions)

  def hadoopFile[K, V, F <: InputFormat[K, V]](path: String, minPartitions: Int)(implicit
      km: ClassTag[K],
      vm: ClassTag[V],
      fm: ClassTag[F]
  ): RDD[(K, V)] = hadoopFile(path, classIn(fm), classIn(km), classIn(vm), minPartitions)

  def hadoopFile[K, V, F <: InputFormat[K, V]](
      path: String
  )(implicit km: ClassTag[K], vm: ClassTag[V], fm: ClassTag[F]): RDD[(K, V)] =
    hadoopFile[K, V, F](path, defaultMinPartitions)

  def newAPIHadoopFile[K, V, F <: NewInputFormat[K, V]](
      path: String
  )(implicit km: ClassTag[K], vm: ClassTag[V], fm: ClassTag[F]): RDD[(K, V)] =
    newAPIHadoopFile(path, classIn(fm), classIn(km), classIn(vm))

  def newAPIHadoopFile[K, V, F <: NewInputFormat[K, V]](
      path: String,
      fClass: Class[F],
      kClass: Class[K],
      vClass: Class[V],
      conf: Configuration = hadoopConfiguration
  ): RDD[(K, V)] = NewHadoopRDD.reading(this, conf, path, fClass)

  def newAPIHadoopRDD[K, V, F <: NewInputFormat[K, V]](
      conf: Configuration = hadoopConfiguration,
      fClass: Class[F],
      kClass: Class[K],
      vClass: Class[V]
  ): RDD[(K, V)] = new NewHadoopRDD(this, fClass, kClass, vClass, conf)

  private def classIn[T](tag: ClassTag[T]) = tag.runtimeClass.asInstanceOf[Class[T]]

  def sequenceFile[K, V](
      path: String,
      keyClass: Class[K],
      valueClass: Class[V],
      minPartitions: Int
  ): RDD[(K, V)] = new HadoopRDD[K, V](
    this,
    Inputs.oldApi(driver, path, HadoopSources.sequence[K, V](driver.hadoop, path, minPartitions))
  )

  def sequenceFile[K, V](path: String, keyClass: Class[K], valueClass: Class[V]): RDD[(K, V)] =
    sequenceFile(path, keyClass, valueClass, defaultMinPartitions)

  def sequenceFile[K, V](path: String, minPartitions: Int = defaultMinPartitions)(implicit
      km: ClassTag[K],
      vm: ClassTag[V],
      kcf: () => WritableConverter[K],
      vcf: () => WritableConverter[V]
  ): RDD[(K, V)] = {
    val (keys, values) = (kcf(), vcf())
    sequenceFile(path, classOf[Writable], classOf[Writable], minPartitions)
      .map(pair => (keys.convert(pair._1), values.convert(pair._2)))
  }

  def objectFile[T: ClassTag](path: String, minPartitions: Int = defaultMinPartitions): RDD[T] =
    rdd(Inputs.objects[T](driver, path, minPartitions))

  protected[spark] def checkpointFile[T: ClassTag](path: String): RDD[T] =
    rdd(Inputs.checkpoint[T](driver, path))

  def union[T: ClassTag](rdds: Seq[RDD[T]]): RDD[T] =
    rdd(Layouts.union(driver, javaList(rdds.map(_.weftNode))))

  def union[T: ClassTag](first: RDD[T], rest: RDD[T]*): RDD[T] = union(first +: rest)

  def broadcast[T: ClassTag](value: T): Broadcast[T] = {
    require(
      !classOf[RDD[_]].isAssignableFrom(classTag[T].runtimeClass),
      "Can not directly broadcast RDDs; instead, call collect() and broadcast the result."
    )
    forJava.broadcast(value)
  }

  def register(acc: AccumulatorV2[_, _]): Unit = weftContext.register(acc)

  def register(acc: AccumulatorV2[_, _], name: String): Unit = weftContext.register(acc, name)

  def longAccumulator: LongAccumulator = weftContext.longAccumulator()

  def longAccumulator(name: String): LongAccumulator = weftContext.longAccumulator(name)

  def doubleAccumulator: DoubleAccumulator = weftContext.doubleAccumulator()

  def doubleAccumulator(name: String): DoubleAccumulator = weftContext.doubleAccumulator(name)

  def collectionAccumulator[T]: CollectionAccumulator[T] = weftContext.collectionAccumulator[T]()

  def collectionAccumulator[T](name: String): CollectionAccumulator[T] =
    weftContext.collectionAccumulator[T](name)

  /** The handler gets the results in the order of the partitions, once all are there. */
  def runJob[T, U: ClassTag](
      rdd: RDD[T],
      func: (TaskContext, Iterator[T]) => U,
      partitions: Seq[Int],
      resultHandler: (Int, U) => Unit
  ): Unit = {
    val task = (records: ju.Iterator[T]) => func(TaskContext.get(), scalaIterator(records))
    scalaIterator(Actions.runJob(rdd.weftNode, partitions.toArray, new Unary(task))).zipWithIndex
      .foreach { case (result, index) => resultHandler(index, result) }
  }

  def runJob[T, U: ClassTag](
      rdd: RDD[T],
      func: (TaskContext, Iterator[T]) => U,
      partitions: Seq[Int]
  ): Array[U] = {
    val results = new Array[U](partitions.size)
    runJob[T, U](rdd, func, partitions, (index: Int, result: U) => results(index) = result)
    results
  }

  def runJob[T, U: ClassTag](rdd: RDD[T], func: Iterator[T] => U, partitions: Seq[Int]): Array[U] =
    runJob(rdd, (_: TaskContext, records: Iterator[T]) => func(records), partitions)

  def runJob[T, U: ClassTag](rdd: RDD[T], func: (TaskContext, Iterator[T]) => U): Array[U] =
    runJob(rdd, func, 0 until rdd.getNumPartitions)

  def runJob[T, U: ClassTag](rdd: RDD[T], func: Iterator[T] => U): Array[U] =
    runJob(rdd, func, 0 until rdd.getNumPartitions)

  def runJob[T, U: ClassTag](
      rdd: RDD[T],
      processPartition: (TaskContext, Iterator[T]) => U,
      resultHandler: (Int, U) => Unit
  ): Unit = runJob(rdd, processPartition, 0 until rdd.getNumPartitions, resultHandler)

  def runJob[T, U: ClassTag](
      rdd: RDD[T],
      processPartition: Iterator[T] => U,
      resultHandler: (Int, U) => Unit
  ): Unit =
    runJob(rdd, (_: TaskContext, records: Iterator[T]) => processPartition(records), resultHandler)

  def submitJob[T, U, R](
      rdd: RDD[T],
      processPartition: Iterator[T] => U,
      partitions: Seq[Int],
      resultHandler: (Int, U) => Unit,
      resultFunc: => R
  ): SimpleFutureAction[R] = {
    val task = clean((_: TaskContext, records: Iterator[T]) => processPartition(records))
    new SimpleFutureAction(
      this,
      () => {
        runJob(rdd, task, partitions, resultHandler)(anyTag)
        resultFunc
      }
    )
  }

  /** Scala's lambdas capture only what they use, so all that is left is the check. */
  private[spark] def clean[F <: AnyRef](f: F, checkSerializable: Boolean = true): F =
    if (checkSerializable) Closures.checked(f) else f

  def addFile(path: String): Unit = weftContext.addFile(path)

  def addFile(path: String, recursive: Boolean): Unit = weftContext.addFile(path, recursive)

  /** A zip, jar or tar file, which `SparkFiles.get` then gives unpacked. */
  def addArchive(path: String): Unit = driver.attachments.addArchive(path)

  def addJar(path: String): Unit = weftContext.addJar(path)

  def jars: Seq[String] =
    listOf(driver.settings.get(YarnSettings.JARS)).filterNot(SparkContext.isScalas) ++ listOf(
      driver.settings.get(AppSettings.JARS)
    )

  def files: Seq[String] = listOf(driver.settings.get(YarnSettings.FILES)) ++ listOf(
    driver.settings.get(AppSettings.FILES)
  )

  def archives: Seq[String] = listOf(driver.settings.get(YarnSettings.ARCHIVES))

  def listJars(): Seq[String] = (jars ++ listOf(driver.attachments.jars)).distinct

  def listFiles(): Seq[String] = (files ++ listOf(driver.attachments.plainFiles)).distinct

  def listArchives(): Seq[String] = archives ++ listOf(driver.attachments.archives)

  def setCheckpointDir(directory: String): Unit = weftContext.setCheckpointDir(directory)

  def getCheckpointDir: Option[String] = weftContext.getCheckpointDir

  def getPersistentRDDs: Map[Int, RDD[_]] =
    listOf(driver.persisted.list)
      .map(node => node.id -> EngineRDD.of(new BoundNode(driver, node)))
      .toMap

  def getRDDStorageInfo: Array[RDDInfo] = listOf(driver.persisted.describe).toArray

  def getConf: SparkConf = weftContext.getConf

  def getReadOnlyConf: ReadOnlySparkConf = getConf

  private[spark] def conf: SparkConf = getConf

  private[spark] def env: SparkEnv = weftContext.env

  private[spark] def listenerBus: LiveListenerBus = weftContext.listenerBus

  def hadoopConfiguration: Configuration = weftContext.hadoopConfiguration

  def startTime: Long = weftContext.startTime

  def master: String = weftContext.master

  def deployMode: String = weftContext.deployMode

  def appName: String = weftContext.appName

  def sparkUser: String = weftContext.sparkUser

  def version: String = weftContext.version

  def applicationId: String = weftContext.applicationId

  def applicationAttemptId: Option[String] = weftContext.applicationAttemptId

  def uiWebUrl: Option[String] = weftContext.uiWebUrl

  def isLocal: Boolean = weftContext.isLocal

  def isStopped: Boolean = weftContext.isStopped

  def defaultParallelism: Int = weftContext.defaultParallelism

  def defaultMinPartitions: Int = weftContext.defaultMinPartitions

  def statusTracker: SparkStatusTracker = new SparkStatusTracker(this)

  def getSchedulingMode: SchedulingMode.SchedulingMode =
    SchedulingMode.withName(getConf.get("spark.scheduler.mode", "FIFO").toUpperCase(ju.Locale.ROOT))

  /** For each executor and the driver, its heap. The driver is not told how much of it is free. */
  def getExecutorMemoryStatus: Map[String, (Long, Long)] = {
    val own = Runtime.getRuntime.maxMemory
    val heap = driver.settings.get(ClusterSettings.EXECUTOR_MEMORY).longValue
    val others =
      if (isLocal) Nil else listOf(driver.statuses.executors).map(e => s"${e.host}:${e.port}")
    others.map(_ -> ((heap, heap))).toMap + ("driver" -> ((own, own)))
  }

  def requestTotalExecutors(
      numExecutors: Int,
      localityAwareTasks: Int,
      hostToLocalTaskCount: scala.collection.immutable.Map[String, Int]
  ): Boolean = declined("Requesting executors")

  def requestExecutors(numAdditionalExecutors: Int): Boolean = declined("Requesting executors")

  def killExecutors(executorIds: Seq[String]): Boolean = declined("Killing executors")

  def killExecutor(executorId: String): Boolean = killExecutors(Seq(executorId))

  def killTaskAttempt(
      taskId: Long,
      interruptThread: Boolean = true,
      reason: String = "killed via SparkContext.killTaskAttempt"
  ): Boolean = declined("Killing one task")

  /** Spark's answer too, where its scheduler cannot do what is asked. */
  private def declined(request: String): Boolean = {
    logWarning(s"$request is not supported by Weft's scheduler.")
    false
  }

  def addSparkListener(listener: SparkListenerInterface): Unit =
    weftContext.addSparkListener(listener)

  def removeSparkListener(listener: SparkListenerInterface): Unit =
    weftContext.removeSparkListener(listener)

  def setLogLevel(logLevel: String): Unit = weftContext.setLogLevel(logLevel)

  def setLocalProperty(key: String, value: String): Unit = weftContext.setLocalProperty(key, value)

  def getLocalProperty(key: String): String = weftContext.getLocalProperty(key)

  def setCallSite(shortCallSite: String): Unit = weftContext.setCallSite(shortCallSite)

  def clearCallSite(): Unit = weftContext.clearCallSite()

  def setJobDescription(value: String): Unit = weftContext.setJobDescription(value)

  def setJobGroup(groupId: String, description: String, interruptOnCancel: Boolean = false): Unit =
    weftContext.setJobGroup(groupId, description, interruptOnCancel)

  def clearJobGroup(): Unit = weftContext.clearJobGroup()

  def setInterruptOnCancel(interruptOnCancel: Boolean): Unit =
    weftContext.setInterruptOnCancel(interruptOnCancel)

  def addJobTag(tag: String): Unit = weftContext.addJobTag(tag)

  def addJobTags(tags: Set[String]): Unit = tags.foreach(addJobTag)

  def removeJobTag(tag: String): Unit = weftContext.removeJobTag(tag)

  def removeJobTags(tags: Set[String]): Unit = tags.foreach(removeJobTag)

  def getJobTags(): Set[String] = listOf(LocalProperties.tagsIn(driver.localProperties.get)).toSet

  def clearJobTags(): Unit = weftContext.clearJobTags()

  def cancelJob(jobId: Int): Unit = weftContext.cancelJob(jobId)

  def cancelJob(jobId: Int, reason: String): Unit = weftContext.cancelJob(jobId, reason)

  def cancelStage(stageId: Int): Unit = cancelStage(stageId, "")

  /** Cancels the jobs that have the stage. */
  def cancelStage(stageId: Int, reason: String): Unit = {
    val because =
      if (reason.isEmpty) s"because Stage $stageId was cancelled" else s"because $reason"
    listOf(driver.statuses.jobs)
      .filter(_.stageIds.contains(stageId))
      .foreach(job => cancelJob(job.id, because))
  }

  def cancelJobGroup(groupId: String): Unit = weftContext.cancelJobGroup(groupId)

  def cancelJobGroup(groupId: String, reason: String): Unit =
    weftContext.cancelJobGroup(groupId, reason)

  def cancelJobGroupAndFutureJobs(groupId: String): Unit =
    cancelJobGroupAndFutureJobs(groupId, s"part of cancelled job group $groupId")

  def cancelJobGroupAndFutureJobs(groupId: String, reason: String): Unit = {
    driver.jobs.refuse(groupId, reason)
    cancelJobGroup(groupId, reason)
  }

  def cancelJobsWithTag(tag: String): Unit = weftContext.cancelJobsWithTag(tag)

  def cancelJobsWithTag(tag: String, reason: String): Unit =
    weftContext.cancelJobsWithTag(tag, reason)

  def cancelAllJobs(): Unit = weftContext.cancelAllJobs()

  def stop(): Unit = weftContext.stop()

  def stop(exitCode: Int): Unit = weftContext.stop(exitCode)
}

object SparkContext {
  def getOrCreate(): SparkContext = getOrCreate(new SparkConf())

  /** The running context, whatever its settings, or else a new one. */
  def getOrCreate(config: SparkConf): SparkContext = of(WeftContext.getOrCreate(config))

  def jarOfClass(cls: Class[_]): Option[String] = JavaSparkContext.jarOfClass(cls).headOption

  def jarOfObject(obj: AnyRef): Option[String] = jarOfClass(obj.getClass)

  /** Internal: the one object that stands for a context of the Java API. */
  def of(context: WeftContext): SparkContext =
    context.twin(() => new SparkContext(context, false)).asInstanceOf[SparkContext]

  private def isScalas(jar: String) = jar.matches(".*/scala-api-2\\.1[23]\\.jar")

  private def confOf(sparkHome: String, jars: Seq[String], environment: Map[String, String]) = {
    val conf = new SparkConf()
    Option(sparkHome).foreach(conf.setSparkHome)
    Option(jars).filter(_.nonEmpty).foreach(paths => conf.setJars(paths.toArray))
    environment.foreach { case (name, value) => conf.setExecutorEnv(name, value) }
    conf
  }
}
