package dev.weft.scala.members

import scala.util.{Success, Try}

import dev.weft.scala.Versioned
import dev.weft.scala.Versioned.Once
import org.apache.spark.partial.PartialResult
import org.apache.spark.util.StatCounter

object StatCounterMembers {
  def merge(counter: StatCounter, values: Once[Double]): StatCounter =
    Versioned.iteratorOf(values).foldLeft(counter)(_.merge(_))

  def construct(values: Once[Double]): StatCounter = merge(new StatCounter, values)

  def apply(values: Once[Double]): StatCounter = construct(values)

  def apply(values: Seq[Double]): StatCounter = construct(values)
}

object PartialResultMembers {
  def map[R, T](result: PartialResult[R], f: R => T): PartialResult[T] = result.convert[T](f(_))

  def onComplete[R](result: PartialResult[R], handler: R => Unit): PartialResult[R] = {
    whenDone(result)(_.foreach(handler))
    result
  }

  def onFail[R](result: PartialResult[R], handler: Exception => Unit): Unit =
    whenDone(result)(_.failed.foreach {
      case failure: Exception => handler(failure)
      case other              => throw other
    })

  private def whenDone[R](result: PartialResult[R])(handler: Try[R] => Unit): Unit =
    if (result.isInitialValueFinal) handler(Success(result.initialValue))
    else {
      val waiter = new Thread(() => handler(Try(result.getFinalValue)), "weft-partial-result")
      waiter.setDaemon(true)
      waiter.start()
    }
}
