package scalatour

import scala.collection.mutable

import org.apache.spark.api.java.function.PairFunction
import org.apache.spark.api.java.{JavaPairRDD, JavaRDD, JavaSparkContext}
import org.apache.spark.scheduler.{
  JobSucceeded,
  SparkListener,
  SparkListenerJobEnd,
  SparkListenerJobStart
}
import org.apache.spark.util.AccumulatorV2
import org.apache.spark.{SparkConf, SparkContext, SparkEnv, TaskContext}

private final class Distinct extends AccumulatorV2[String, Set[String]] {
  private val seen = mutable.Set.empty[String]

  override def isZero: Boolean = seen.isEmpty

  override def copy(): Distinct = {
    val copy = new Distinct
    copy.merge(this)
    copy
  }

  override def reset(): Unit = seen.clear()

  override def add(word: String): Unit = seen += word

  override def merge(other: AccumulatorV2[String, Set[String]]): Unit = seen ++= other.value

  override def value: Set[String] = seen.toSet
}

/** Counts in a field that does not travel, and packs it for the way back. */
private final class Packed extends AccumulatorV2[String, Int] {
  @transient private var count = 0
  private var packed = 0

  override def isZero: Boolean = count == 0

  override def copy(): Packed = new Packed

  override def reset(): Unit = count = 0

  override def add(word: String): Unit = count += 1

  override def merge(other: AccumulatorV2[String, Int]): Unit =
    count += other.asInstanceOf[Packed].packed

  override def value: Int = count

  override protected def withBufferSerialized(): Packed = {
    packed = count
    this
  }
}

/** The context, shared variables, and the way to the Java API and back. */
final class Context(sc: SparkContext) extends Part {
  private val words = sc.parallelize(Seq("a", "b", "a"), 2)

  override def run(): Unit = {
    show("conf") {
      val conf = new SparkConf(false)
        .setAll(Map("k" -> "v"))
        .setExecutorEnv(Seq("A" -> "1"))
        .setJars(Seq("x.jar"))
      (conf.getAll.sorted, conf.getOption("k"), conf.getOption("none"), conf.getExecutorEnv.toList)
    }
    show("one context")(
      (
        SparkContext.getOrCreate() eq sc,
        words.context eq sc,
        sc.appName,
        sc.getCheckpointDir,
        sc.getSchedulingMode
      )
    )
    show("accumulators") {
      val (count, distinct, list) =
        (sc.longAccumulator("count"), new Distinct, sc.collectionAccumulator[(Int, Int)])
      sc.register(distinct, "distinct")
      words.foreach { word =>
        count.add(1)
        distinct.add(word)
        list.add((1, 2))
      }
      (count.value, count.name, Part.text(distinct.value), distinct.name, list.value)
    }
    show("provided XML")(
      words.map(word => (scala.xml.XML.loadString(s"<a>$word</a>")).text).collect()
    )
    show("runJob") {
      (
        sc.runJob(
          words,
          (task: TaskContext, all: Iterator[String]) => (task.partitionId(), all.size),
          Seq(1, 0)
        ).toList,
        sc.runJob(words, (all: Iterator[String]) => all.mkString).toList
      )
    }
    show("submitJob") {
      var total = 0
      sc.submitJob(
        words,
        (all: Iterator[String]) => all.size,
        Seq(0, 1),
        (_: Int, size: Int) => total += size,
        total
      ).get()
    }
    show("properties") {
      sc.setJobGroup("group", "text")
      sc.addJobTag("tag")
      val seen = words
        .map(_ =>
          (
            TaskContext.get().getLocalProperty("spark.jobGroup.id"),
            SparkEnv.get.conf.getOption("spark.app.name")
          )
        )
        .first()
      val tags = sc.getJobTags()
      sc.clearJobGroup()
      sc.clearJobTags()
      (seen, tags)
    }
    show("listener") {
      val heard = new java.util.concurrent.LinkedBlockingQueue[String]
      sc.setLocalProperty("listened", "yes")
      sc.addSparkListener(new SparkListener {
        private var job = -1

        override def onJobStart(start: SparkListenerJobStart): Unit =
          if (start.properties.containsKey("listened")) {
            job = start.jobId
            heard.add(start.stageInfos.map(_.numTasks).toList.toString)
          }

        override def onJobEnd(end: SparkListenerJobEnd): Unit = end match {
          case SparkListenerJobEnd(id, _, JobSucceeded) if id == job => heard.add("succeeded")
          case _                                                     =>
        }
      })
      words.count()
      sc.setLocalProperty("listened", null)
      (heard.take(), heard.take())
    }
    show("array types through Java") {
      val numbers = sc.parallelize(1 to 6, 2).toJavaRDD()
      (
        numbers.filter(_ > 2).coalesce(1).rdd.collect(),
        words.toJavaRDD().mapToPair(new Lengths).rdd.collect(),
        numbers.mapToDouble(_ / 2.0).srdd.collect()
      )
    }
    show("storage") {
      val kept = words.map(_.length).setName("lengths").cache()
      kept.first()
      // Spark learns of blocks through its listener bus.
      val infos =
        Iterator.continually(sc.getRDDStorageInfo.filter(_.id == kept.id)).find(_.nonEmpty).get
      infos.map(info => (info.name, info.numCachedPartitions, info.memSize > 0, info.diskSize))
    }
    show("packed accumulator") {
      val packed = new Packed
      sc.register(packed)
      words.foreach(word => packed.add(word))
      packed.value
    }
    show("to Java and back") {
      val pairs = JavaRDD.fromRDD(words).mapToPair(new Lengths)
      val joined = pairs.join(JavaPairRDD.fromRDD(words.map((_, 'x'))))
      (
        sorted(joined.rdd),
        words.toJavaRDD().rdd eq words,
        words.toJavaRDD().classTag,
        new JavaSparkContext(sc).sc eq sc
      )
    }
  }
}

private final class Lengths extends PairFunction[String, String, Int] {
  override def call(word: String): (String, Int) = (word, word.length)
}
