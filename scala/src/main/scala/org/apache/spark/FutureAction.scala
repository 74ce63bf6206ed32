package org.apache.spark

import scala.concurrent.duration.Duration
import scala.concurrent.{Await, CanAwait, ExecutionContext, Future, Promise}
import scala.util.{Failure, Success => Done, Try}

import dev.weft.operations.AsyncAction
import dev.weft.scala.Converters

/** An action that runs in the background, and can be cancelled. */
trait FutureAction[T] extends Future[T] {
  def cancel(reason: Option[String]): Unit

  def cancel(): Unit = cancel(None)

  override def ready(atMost: Duration)(implicit permit: CanAwait): FutureAction.this.type

  @throws[Exception]
  override def result(atMost: Duration)(implicit permit: CanAwait): T

  override def onComplete[U](func: Try[T] => U)(implicit executor: ExecutionContext): Unit

  override def isCompleted: Boolean

  def isCancelled: Boolean

  override def value: Option[Try[T]]

  /** Waits for the result. */
  @throws[SparkException]
  def get(): T = Await.ready(this, Duration.Inf).value.get match {
    case Done(result)    => result
    case Failure(thrown) => throw new SparkException("Exception thrown in awaitResult: ", thrown)
  }

  /** The jobs that it has started so far. */
  def jobIds: Seq[Int]
}

final class SimpleFutureAction[T] private[spark] (sc: SparkContext, action: () => T)
    extends FutureAction[T] {
  private val promise = Promise[T]()
  @volatile private var cancelled = false
  private val running = new AsyncAction[Boolean](sc.weftContext.driver, () => run()) {}
  running.start()

  private def run(): Boolean =
    try promise.trySuccess(action())
    catch { case thrown: Throwable => promise.tryFailure(thrown) }

  override def cancel(reason: Option[String]): Unit = {
    cancelled = true
    val job = jobIds.lastOption.fold("Job")(id => s"Job $id")
    promise.tryFailure(new SparkException(s"$job cancelled ${reason.getOrElse("")}"))
    running.cancel(true)
  }

  override def ready(atMost: Duration)(implicit permit: CanAwait): this.type = {
    promise.future.ready(atMost)
    this
  }

  override def result(atMost: Duration)(implicit permit: CanAwait): T =
    promise.future.result(atMost)

  override def onComplete[U](func: Try[T] => U)(implicit executor: ExecutionContext): Unit =
    promise.future.onComplete(func)

  override def isCompleted: Boolean = promise.isCompleted

  override def isCancelled: Boolean = cancelled

  override def value: Option[Try[T]] = promise.future.value

  override def jobIds: Seq[Int] = Converters.listOf(running.jobIds).map(_.intValue)

  override def transform[S](f: Try[T] => Try[S])(implicit executor: ExecutionContext): Future[S] =
    promise.future.transform(f)

  override def transformWith[S](f: Try[T] => Future[S])(implicit
      executor: ExecutionContext
  ): Future[S] = promise.future.transformWith(f)
}
