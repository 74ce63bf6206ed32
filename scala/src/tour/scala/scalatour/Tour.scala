package scalatour

import org.apache.spark.rdd.RDD
import org.apache.spark.{SparkConf, SparkContext}

/** Prints what the Scala API answers, a line for each case, for comparing two engines.
  *
  * Its arguments are a directory to write to, and optionally one that the other engine wrote.
  */
object Tour {
  def main(args: Array[String]): Unit =
    for (kryo <- Seq(false, true)) {
      val conf = new SparkConf().setAppName("tour").setAll(Seq("spark.default.parallelism" -> "2"))
      if (kryo) conf.registerKryoClasses(Array(classOf[Order]))
      val sc = new SparkContext(conf)
      try {
        new Values(sc, kryo).run()
        if (!kryo) {
          new Records(sc).run()
          new Pairs(sc).run()
          new Subclasses(sc).run()
          new Context(sc).run()
          new Files(sc, args(0), args.lift(1)).run()
        }
      } finally sc.stop()
    }
}

/** One part of the tour. */
abstract class Part {
  def run(): Unit

  def show(name: String)(answer: => Any): Unit = {
    val text =
      try Part.text(answer)
      catch { case e: Exception => "throws " + e.getClass.getSimpleName }
    println(s"> $name: $text".replace("\n", "|"))
  }

  /** Each partition, in an order that does not depend on the engine's hash tables. */
  def sorted(rdd: RDD[_]): Seq[Seq[String]] =
    rdd.map(Part.text).glom().collect().toList.map(_.toList.sorted)

  def parts(rdd: RDD[_]): Seq[Seq[String]] =
    rdd.map(Part.text).glom().collect().toList.map(_.toList)
}

object Part {
  def text(value: Any): String = value match {
    case array: Array[_] => array.map(text).mkString(array.getClass.getSimpleName + "(", ",", ")")
    case map: collection.Map[_, _] => map.toList.map(text).sorted.mkString("map(", ",", ")")
    case set: collection.Set[_]    => set.toList.map(text).sorted.mkString("set(", ",", ")")
    case tuple: Product if tuple.productPrefix.startsWith("Tuple") =>
      tuple.productIterator.map(text).mkString("(", ",", ")")
    case other => s"$other"
  }
}
