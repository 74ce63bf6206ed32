package dev.weft.scala

import java.lang.reflect.{Array => Arrays}

import scala.math.ScalaNumericConversions
import scala.reflect.ClassTag

import dev.weft.core.Dialect
import dev.weft.{api, core}
import org.apache.spark.SparkContext
import org.apache.spark.api.java.function.PairFunction
import org.apache.spark.rdd.EngineRDD
import org.apache.spark.rdd.RDD

/** The engine's way to Scala's library. The application's loader creates it by its name. */
final class ScalaDialect extends Dialect {
  override def pair(first: Any, second: Any): AnyRef = (first, second)

  override def tuple(f: Array[AnyRef]): AnyRef = f.length match {
    case 2 => (f(0), f(1))
    case 3 => (f(0), f(1), f(2))
    case 4 => (f(0), f(1), f(2), f(3))
    case 5 => (f(0), f(1), f(2), f(3), f(4))
    case 6 => (f(0), f(1), f(2), f(3), f(4), f(5))
    case 7 => (f(0), f(1), f(2), f(3), f(4), f(5), f(6))
    case 8 => (f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7))
    case _ => (f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8))
  }

  override def hasOldTuples: Boolean = Versioned.HasOldTuples

  override def compositeOf(kind: Class[_]): Dialect.Composite = Composites.of(kind).orNull

  override def primitiveOf(value: Any): AnyRef = value match {
    case number: ScalaNumericConversions if number.isWhole =>
      if ((number: Any) == number.longValue) Long.box(number.longValue) else null
    case decimal: BigDecimal if decimal.isDecimalDouble => Double.box(decimal.doubleValue)
    case _                                              => null
  }

  override def portable(value: Any): AnyRef = value match {
    case group: GroupSeq[_] => Versioned.seqOf(group.toArray[Any])
    case other              => other.asInstanceOf[AnyRef]
  }

  override def toScala(value: Any, declared: Class[_]): AnyRef = value match {
    case rdd: api.RDD[_]           => EngineRDD.of(rdd.bound)
    case context: api.SparkContext => SparkContext.of(context)
    case option: core.Option[_]    => if (option.isDefined) Some(option.get) else None
    case seq: core.Seq[_]          => List.tabulate[Any](seq.length)(i => seq.apply(i))
    case tuples: Array[AnyRef] =>
      val typed = Arrays.newInstance(declared.getComponentType, tuples.length)
      System.arraycopy(tuples, 0, typed, 0, tuples.length)
      typed
    case other => other.asInstanceOf[AnyRef]
  }

  override def toWeft(value: Any): AnyRef = value match {
    case rdd: RDD[_]            => new api.RDD(rdd.weftNode)
    case context: SparkContext  => context.weftContext
    case option: Option[_]      => core.Option.apply[Any](option.getOrElse(null))
    case seq: collection.Seq[_] => core.Seq.of(Converters.javaList[Any](seq))
    case tag: ClassTag[_]       => core.ClassTag.apply[Any](tag.runtimeClass)
    case f: PairFunction[_, _, _] =>
      dev.weft.operations.Mapping.asPairFunction(new ScalaDialect.Pairs(f))
    case other => other.asInstanceOf[AnyRef]
  }
}

private object ScalaDialect {

  /** A Java program's function, which returns Scala's pair where the engine's names its own. */
  final class Pairs[T, K, V](f: PairFunction[T, K, V])
      extends org.apache.spark.api.java.function.Function[T, (K, V)]
      with core.Adapter {
    override def call(record: T): (K, V) = f.call(record)
  }
}
