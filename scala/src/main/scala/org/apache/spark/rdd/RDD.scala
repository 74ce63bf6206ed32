package org.apache.spark.rdd

import java.{lang => jl, util => ju}

import scala.collection.Map
import scala.language.implicitConversions
import scala.reflect.ClassTag

import dev.weft.io.save.Sinks
import dev.weft.operations._
import dev.weft.rdd.{Origin, RddNode}
import dev.weft.scala.Converters._
import dev.weft.scala.Functions._
import dev.weft.scala.Versioned.Once
import dev.weft.scala.{Orderings, PipedLines}
import org.apache.hadoop.io.compress.CompressionCodec
import org.apache.spark._
import org.apache.spark.api.java.JavaRDD
import org.apache.spark.internal.Logging
import org.apache.spark.partial.{BoundedDouble, PartialResult}
import org.apache.spark.storage.StorageLevel

/** A partitioned collection that is computed on demand. A program's own kind gives its partitions
  * and computes them; the API's own kinds are [[EngineRDD]]s.
  */
abstract class RDD[T](
    @transient private val owner: SparkContext,
    @transient private val givenDependencies: Seq[Dependency[_]]
)(implicit private[spark] val elementClassTag: ClassTag[T])
    extends Serializable
    with Logging {

  @transient private val origin: Origin =
    if (isInstanceOf[EngineRDD[_]] || owner == null) null else owner.weftContext.driver.newOrigin()

  /** Made at the first use, since a subclass's fields are not set before. */
  @transient private var bound: BoundNode[T] = _
  @transient private var nameUntilBound: String = _
  @transient private var knownPartitions: Array[Partition] = _
  private var knownDependencies: Seq[Dependency[_]] = _
  private var nodeId = if (origin == null) -1 else origin.id

  def this(oneParent: RDD[_])(implicit tag: ClassTag[T]) =
    this(oneParent.context, List(new OneToOneDependency(oneParent)))

  def compute(split: Partition, context: TaskContext): Iterator[T]

  protected def getPartitions: Array[Partition]

  protected def getDependencies: Seq[Dependency[_]] = givenDependencies

  protected def getPreferredLocations(split: Partition): Seq[String] = Nil

  def partitioner: Option[Partitioner] = None

  /** For a subclass to let go of its parents. Weft cuts a lineage by itself, and never calls it. */
  protected def clearDependencies(): Unit = knownDependencies = null

  /** For a subclass to declare. Weft never asks: it compares the checksums of outputs instead. */
  protected def getOutputDeterministicLevel: DeterministicLevel.Value =
    DeterministicLevel.DETERMINATE

  private[rdd] def makeWeftNode(): BoundNode[T] =
    new SubclassDefinition(this).bind(sparkContext, origin)

  private[rdd] def hasWeftNode: Boolean = bound != null

  /** Internal: the lineage node that this stands for, on the driver. */
  final def weftNode: BoundNode[T] = synchronized {
    if (bound == null) {
      sparkContext
      bound = makeWeftNode()
      nodeId = bound.id
      if (elementClassTag != null) bound.holding(elementClassTag.runtimeClass)
      Option(nameUntilBound).foreach(bound.node.setName)
      if (bound.node.owner == null) bound.node.setOwner(this)
    }
    bound
  }

  /** The node on the driver, or its copy in a task that computes it. */
  private[rdd] def nodeAtHand: RddNode[_] =
    if (owner != null) weftNode.node else CustomRdds.inTask(TaskContext.get(), nodeId)

  private[rdd] def derive[U: ClassTag](node: BoundNode[U]): RDD[U] = EngineRDD(sparkContext, node)

  private def same(node: BoundNode[T]): RDD[T] = derive(node)

  def sparkContext: SparkContext =
    if (owner != null) owner
    else
      throw new SparkException(
        "This RDD lacks a SparkContext: transformations and actions can only be invoked by the driver, not inside of" +
          " other transformations. Join the two RDDs, or collect and broadcast the smaller one."
      )

  def context: SparkContext = sparkContext

  private[spark] def conf: SparkConf = sparkContext.conf

  def id: Int = if (nodeId < 0) weftNode.id else nodeId

  def name: String = if (bound == null) nameUntilBound else bound.node.name

  def name_=(newName: String): Unit =
    if (bound == null) nameUntilBound = newName else bound.node.setName(newName)

  def setName(_name: String): this.type = {
    name = _name
    this
  }

  final def dependencies: Seq[Dependency[_]] =
    if (isInstanceOf[EngineRDD[_]]) getDependencies
    else {
      if (knownDependencies == null) knownDependencies = getDependencies
      knownDependencies
    }

  final def partitions: Array[Partition] = {
    if (knownPartitions == null) {
      val all = getPartitions
      for (i <- all.indices)
        require(
          all(i).index == i,
          s"partitions($i).partition == ${all(i).index}, but it should equal $i"
        )
      knownPartitions = all
    }
    knownPartitions
  }

  final def getNumPartitions: Int = partitions.length

  final def preferredLocations(split: Partition): Seq[String] = getPreferredLocations(split)

  /** Within a task, a partition from its cache or computed. On the driver it runs a job. */
  final def iterator(split: Partition, context: TaskContext): Iterator[T] = scalaIterator(
    if (owner != null) Actions.fetch(weftNode, split.index).takeAll()
    else {
      val task = if (context != null) context else TaskContext.get()
      CustomRdds.read(task, nodeId, split.index).asInstanceOf[ju.Iterator[T]]
    }
  )

  protected[spark] def firstParent[U: ClassTag]: RDD[U] = parent[U](0)

  protected[spark] def parent[U: ClassTag](j: Int): RDD[U] =
    dependencies(j).rdd.asInstanceOf[RDD[U]]

  private[spark] def withScope[U](body: => U): U = body

  private[spark] def retag(cls: Class[T]): RDD[T] = retag(ClassTag[T](cls))

  private[spark] def retag(implicit classTag: ClassTag[T]): RDD[T] =
    mapPartitions(identity, preservesPartitioning = true)(classTag)

  def persist(newLevel: StorageLevel): this.type = {
    Persistence.persist(weftNode, newLevel)
    this
  }

  def persist(): this.type = persist(StorageLevel.MEMORY_ONLY)

  def cache(): this.type = persist()

  /** The blocks are gone before any later job starts, whether or not this is told to block. */
  def unpersist(blocking: Boolean = false): this.type = {
    Persistence.unpersist(weftNode)
    this
  }

  def getStorageLevel: StorageLevel = nodeAtHand.level

  def checkpoint(): Unit = Persistence.checkpoint(weftNode)

  def localCheckpoint(): this.type = {
    Persistence.checkpointLocally(weftNode)
    this
  }

  def isCheckpointed: Boolean = Persistence.isCheckpointed(weftNode)

  def getCheckpointFile: Option[String] = Option(Persistence.checkpointFile(weftNode))

  /** Only a hint: a shuffle's files go when the program lets go of the RDDs that read them. */
  def cleanShuffleDependencies(blocking: Boolean = false): Unit = ()

  def map[U: ClassTag](f: T => U): RDD[U] = derive(weftNode.map(new Unary(f)))

  def flatMap[U: ClassTag](f: T => Once[U]): RDD[U] = derive(weftNode.flatMap(new Flat(f)))

  def filter(f: T => Boolean): RDD[T] = same(weftNode.filter(new Test(f)))

  def collect[U: ClassTag](f: PartialFunction[T, U]): RDD[U] =
    mapPartitions((records: Iterator[T]) => records.collect(f))

  def keyBy[K](f: T => K): RDD[(K, T)] = derive(Mapping.keyBy(weftNode, new Unary(f)))

  def glom(): RDD[Array[T]] = {
    val tag = elementClassTag
    mapPartitions((records: Iterator[T]) => Iterator(records.toArray(tag)))(tag.wrap)
  }

  def mapPartitions[U: ClassTag](
      f: Iterator[T] => Iterator[U],
      preservesPartitioning: Boolean = false
  ): RDD[U] = derive(Mapping.partitions(weftNode, new OfPartition(f), preservesPartitioning))

  def mapPartitionsWithIndex[U: ClassTag](
      f: (Int, Iterator[T]) => Iterator[U],
      preservesPartitioning: Boolean = false
  ): RDD[U] = {
    val boxed = f.asInstanceOf[(jl.Integer, Iterator[T]) => Iterator[U]]
    derive(Mapping.numberedPartitions(weftNode, new OfPartitionWith(boxed), preservesPartitioning))
  }

  def mapPartitionsWithEvaluator[U: ClassTag](
      evaluatorFactory: PartitionEvaluatorFactory[T, U]
  ): RDD[U] =
    mapPartitionsWithEvaluator(evaluatorFactory, preservesPartitioning = false)

  def mapPartitionsWithEvaluator[U: ClassTag](
      evaluatorFactory: PartitionEvaluatorFactory[T, U],
      preservesPartitioning: Boolean
  ): RDD[U] = mapPartitionsWithIndex(
    (index, records) => evaluatorFactory.createEvaluator().eval(index, records),
    preservesPartitioning
  )

  def pipe(command: String): RDD[String] = pipe(command, Map[String, String]())

  /** The command is split at white space, with no shell and no quoting. */
  def pipe(command: String, env: Map[String, String]): RDD[String] =
    pipe(command.trim.split("\\s+").toList, env)

  def pipe(
      command: Seq[String],
      env: Map[String, String] = Map(),
      printPipeContext: (String => Unit) => Unit = null,
      printRDDElement: (T, String => Unit) => Unit = null,
      separateWorkingDir: Boolean = false,
      bufferSize: Int = 8192,
      encoding: String = "UTF-8"
  ): RDD[String] = {
    val lines: RDD[_] =
      if (printPipeContext == null && printRDDElement == null) this
      else mapPartitions(new PipedLines(Option(printPipeContext), Option(printRDDElement)))
    val pipe = new Pipe(javaList(command), javaMap(env), separateWorkingDir, bufferSize, encoding)
    derive(pipe.after(lines.weftNode))
  }

  def distinct(numPartitions: Int)(implicit ord: Ordering[T] = null): RDD[T] =
    same(Sets.distinct(weftNode, numPartitions))

  def distinct(): RDD[T] = distinct(getNumPartitions)

  def repartition(numPartitions: Int)(implicit ord: Ordering[T] = null): RDD[T] =
    coalesce(numPartitions, shuffle = true)

  def coalesce(
      numPartitions: Int,
      shuffle: Boolean = false,
      partitionCoalescer: Option[PartitionCoalescer] = Option.empty
  )(implicit ord: Ordering[T] = null): RDD[T] = partitionCoalescer match {
    case None => same(Layouts.coalesce(weftNode, numPartitions, shuffle))
    case Some(coalescer) =>
      val source = if (shuffle) repartition(numPartitions) else this
      def groups = coalescer.coalesce(numPartitions, source).map(_.partitions.map(_.index).toArray)
      same(Layouts.regroup(source.weftNode, "CoalescedRDD", () => javaList(groups)))
  }

  def sample(withReplacement: Boolean, fraction: Double, seed: Long = Sampling.anySeed): RDD[T] =
    same(Sampling.sample(weftNode, withReplacement, fraction, seed))

  def randomSplit(weights: Array[Double], seed: Long = Sampling.anySeed): Array[RDD[T]] =
    listOf(Sampling.split(weftNode, weights, seed)).map(same).toArray

  def takeSample(withReplacement: Boolean, num: Int, seed: Long = Sampling.anySeed): Array[T] =
    arrayOf(Sampling.take(weftNode, withReplacement, num, seed).iterator)

  def union(other: RDD[T]): RDD[T] = sparkContext.union(this, other)

  def ++(other: RDD[T]): RDD[T] = union(other)

  def intersection(other: RDD[T]): RDD[T] = same(Sets.intersection(weftNode, other.weftNode, null))

  def intersection(other: RDD[T], partitioner: Partitioner)(implicit
      ord: Ordering[T] = null
  ): RDD[T] =
    same(Sets.intersection(weftNode, other.weftNode, partitioner))

  def intersection(other: RDD[T], numPartitions: Int): RDD[T] =
    intersection(other, new HashPartitioner(numPartitions))

  def subtract(other: RDD[T]): RDD[T] = subtract(other, Sets.ownPartitioner(weftNode))

  def subtract(other: RDD[T], numPartitions: Int): RDD[T] =
    subtract(other, new HashPartitioner(numPartitions))

  def subtract(other: RDD[T], p: Partitioner)(implicit ord: Ordering[T] = null): RDD[T] =
    same(Sets.subtract(weftNode, other.weftNode, p))

  def cartesian[U: ClassTag](other: RDD[U]): RDD[(T, U)] =
    derive(Layouts.cartesian(weftNode, other.weftNode))

  def sortBy[K](f: T => K, ascending: Boolean = true, numPartitions: Int = getNumPartitions)(
      implicit
      ord: Ordering[K],
      ctag: ClassTag[K]
  ): RDD[T] = keyBy(f).sortByKey(ascending, numPartitions).values

  def groupBy[K](f: T => K)(implicit kt: ClassTag[K]): RDD[(K, Iterable[T])] =
    groupBy(f, Keyed.defaultPartitioner(javaList(List(weftNode))))

  def groupBy[K](f: T => K, numPartitions: Int)(implicit kt: ClassTag[K]): RDD[(K, Iterable[T])] =
    groupBy(f, new HashPartitioner(numPartitions))

  def groupBy[K](f: T => K, p: Partitioner)(implicit
      kt: ClassTag[K],
      ord: Ordering[K] = null
  ): RDD[(K, Iterable[T])] = keyBy(f).groupByKey(p)

  def zip[U: ClassTag](other: RDD[U]): RDD[(T, U)] = derive(Layouts.zip(weftNode, other.weftNode))

  def zipWithIndex(): RDD[(T, Long)] =
    derive(Layouts.zipWithIndex(weftNode).asInstanceOf[BoundNode[(T, Long)]])

  def zipWithUniqueId(): RDD[(T, Long)] =
    derive(Layouts.zipWithUniqueId(weftNode).asInstanceOf[BoundNode[(T, Long)]])

  private def zipped[V: ClassTag](keepsPartitioner: Boolean, others: RDD[_]*)(
      f: Zipped => Iterator[V]
  ): RDD[V] = derive(
    Layouts.zipPartitions(
      javaList((this +: others).map(_.weftNode)),
      keepsPartitioner,
      new OfInputs(f)
    )
  )

  def zipPartitions[B: ClassTag, V: ClassTag](rdd2: RDD[B], preservesPartitioning: Boolean)(
      f: (Iterator[T], Iterator[B]) => Iterator[V]
  ): RDD[V] = zipped(preservesPartitioning, rdd2)(in => f(in[T](0), in[B](1)))

  def zipPartitions[B: ClassTag, V: ClassTag](rdd2: RDD[B])(
      f: (Iterator[T], Iterator[B]) => Iterator[V]
  ): RDD[V] = zipPartitions(rdd2, preservesPartitioning = false)(f)

  def zipPartitions[B: ClassTag, C: ClassTag, V: ClassTag](
      rdd2: RDD[B],
      rdd3: RDD[C],
      preservesPartitioning: Boolean
  )(f: (Iterator[T], Iterator[B], Iterator[C]) => Iterator[V]): RDD[V] =
    zipped(preservesPartitioning, rdd2, rdd3)(in => f(in[T](0), in[B](1), in[C](2)))

  def zipPartitions[B: ClassTag, C: ClassTag, V: ClassTag](rdd2: RDD[B], rdd3: RDD[C])(
      f: (Iterator[T], Iterator[B], Iterator[C]) => Iterator[V]
  ): RDD[V] = zipPartitions(rdd2, rdd3, preservesPartitioning = false)(f)

  def zipPartitions[B: ClassTag, C: ClassTag, D: ClassTag, V: ClassTag](
      rdd2: RDD[B],
      rdd3: RDD[C],
      rdd4: RDD[D],
      preservesPartitioning: Boolean
  )(f: (Iterator[T], Iterator[B], Iterator[C], Iterator[D]) => Iterator[V]): RDD[V] =
    zipped(preservesPartitioning, rdd2, rdd3, rdd4)(in => f(in[T](0), in[B](1), in[C](2), in[D](3)))

  def zipPartitions[B: ClassTag, C: ClassTag, D: ClassTag, V: ClassTag](
      rdd2: RDD[B],
      rdd3: RDD[C],
      rdd4: RDD[D]
  )(f: (Iterator[T], Iterator[B], Iterator[C], Iterator[D]) => Iterator[V]): RDD[V] =
    zipPartitions(rdd2, rdd3, rdd4, preservesPartitioning = false)(f)

  def zipPartitionsWithEvaluator[U: ClassTag](
      rdd2: RDD[T],
      evaluatorFactory: PartitionEvaluatorFactory[T, U]
  ): RDD[U] = {
    val indexes = sparkContext.parallelize(0 until getNumPartitions, math.max(1, getNumPartitions))
    zipPartitions(rdd2, indexes) { (left, right, index) =>
      evaluatorFactory.createEvaluator().eval(index.next(), left, right)
    }
  }

  def foreach(f: T => Unit): Unit = Actions.foreach(weftNode, new Effect(f))

  def foreachPartition(f: Iterator[T] => Unit): Unit =
    Actions.foreachPartition(weftNode, new Effect((all: ju.Iterator[T]) => f(scalaIterator(all))))

  def collect(): Array[T] =
    arrayOf(Actions.fetch(weftNode, Actions.allPartitions(weftNode): _*).takeAll())

  def toLocalIterator: Iterator[T] = scalaIterator(Actions.toLocalIterator(weftNode))

  def take(num: Int): Array[T] = arrayOf(Actions.take(weftNode, num).iterator)

  def first(): T = Actions.first(weftNode)

  def isEmpty(): Boolean = Actions.take(weftNode, 1).isEmpty

  def top(num: Int)(implicit ord: Ordering[T]): Array[T] =
    arrayOf(Actions.takeOrdered(weftNode, num, Orderings.forSorting(ord, false)).iterator)

  def takeOrdered(num: Int)(implicit ord: Ordering[T]): Array[T] =
    arrayOf(Actions.takeOrdered(weftNode, num, Orderings.forSorting(ord, true)).iterator)

  def max()(implicit ord: Ordering[T]): T = reduce(ord.max(_, _))

  def min()(implicit ord: Ordering[T]): T = reduce(ord.min(_, _))

  def reduce(f: (T, T) => T): T = Actions.reduce(weftNode, new Binary(f))

  def treeReduce(f: (T, T) => T, depth: Int = 2): T =
    Actions.treeReduce(weftNode, new Binary(f), depth)

  def fold(zeroValue: T)(op: (T, T) => T): T = aggregate(zeroValue)(op, op)

  def aggregate[U: ClassTag](zeroValue: U)(seqOp: (U, T) => U, combOp: (U, U) => U): U =
    Actions.aggregate(weftNode, zeroValue, new Binary(seqOp), new Binary(combOp))

  def treeAggregate[U: ClassTag](
      zeroValue: U
  )(seqOp: (U, T) => U, combOp: (U, U) => U, depth: Int = 2): U =
    treeAggregate(zeroValue, seqOp, combOp, depth, finalAggregateOnExecutor = false)

  def treeAggregate[U: ClassTag](
      zeroValue: U,
      seqOp: (U, T) => U,
      combOp: (U, U) => U,
      depth: Int,
      finalAggregateOnExecutor: Boolean
  ): U = Actions.treeAggregate(
    weftNode,
    zeroValue,
    new Binary(seqOp),
    new Binary(combOp),
    depth,
    finalAggregateOnExecutor
  )

  def count(): Long = Actions.count(weftNode)

  def countApprox(timeout: Long, confidence: Double = 0.95): PartialResult[BoundedDouble] =
    PartialResult.of(Approximations.count(weftNode, timeout, confidence))

  def countByValue()(implicit ord: Ordering[T] = null): Map[T, Long] =
    mapOf(Keyed.count(weftNode)).asInstanceOf[Map[T, Long]]

  def countByValueApprox(timeout: Long, confidence: Double = 0.95)(implicit
      ord: Ordering[T] = null
  ): PartialResult[Map[T, BoundedDouble]] =
    PartialResult
      .ofEach(Approximations.countByValue(weftNode, timeout, confidence))
      .convert[Map[T, BoundedDouble]](mapOf(_))

  /** With 2 to the power of `p` registers. Weft's sketch has no sparse form for `sp` to tune. */
  def countApproxDistinct(p: Int, sp: Int): Long =
    DistinctCounts.ofRecords(weftNode, DistinctCounts.errorOf(p, sp))

  def countApproxDistinct(relativeSD: Double = 0.05): Long =
    DistinctCounts.ofRecords(weftNode, relativeSD)

  def saveAsTextFile(path: String): Unit = saveAsTextFile(path, null)

  def saveAsTextFile(path: String, codec: Class[_ <: CompressionCodec]): Unit =
    Saves.save(weftNode, Sinks.text[T](weftNode.driver.hadoop, path, codec))

  def saveAsObjectFile(path: String): Unit =
    Saves.save(weftNode, Sinks.objects[T](weftNode.driver.hadoop, path))

  def toJavaRDD(): JavaRDD[T] = new JavaRDD(this)

  def toDebugString: String = DebugStrings.lineageOf(weftNode.node)

  override def toString: String =
    if (owner == null) s"RDD[$nodeId]" else DebugStrings.nameOf(weftNode.node)
}

object RDD {
  implicit def rddToPairRDDFunctions[K, V](
      rdd: RDD[(K, V)]
  )(implicit kt: ClassTag[K], vt: ClassTag[V], ord: Ordering[K] = null): PairRDDFunctions[K, V] =
    new PairRDDFunctions(rdd)

  implicit def rddToAsyncRDDActions[T: ClassTag](rdd: RDD[T]): AsyncRDDActions[T] =
    new AsyncRDDActions(rdd)

  implicit def rddToSequenceFileRDDFunctions[K, V](rdd: RDD[(K, V)])(implicit
      kt: ClassTag[K],
      vt: ClassTag[V],
      keyWritableFactory: WritableFactory[K],
      valueWritableFactory: WritableFactory[V]
  ): SequenceFileRDDFunctions[K, V] = new SequenceFileRDDFunctions(
    rdd,
    keyWritableFactory.writableClass(kt),
    valueWritableFactory.writableClass(vt)
  )(keyWritableFactory.convert, kt, valueWritableFactory.convert, vt)

  implicit def rddToOrderedRDDFunctions[K: Ordering: ClassTag, V: ClassTag](
      rdd: RDD[(K, V)]
  ): OrderedRDDFunctions[K, V, (K, V)] = new OrderedRDDFunctions[K, V, (K, V)](rdd)

  implicit def doubleRDDToDoubleRDDFunctions(rdd: RDD[Double]): DoubleRDDFunctions =
    new DoubleRDDFunctions(rdd)

  implicit def numericRDDToDoubleRDDFunctions[T](rdd: RDD[T])(implicit
      num: Numeric[T]
  ): DoubleRDDFunctions = new DoubleRDDFunctions(rdd.map(num.toDouble))
}
