package org.apache.spark.internal

import java.{util => ju}

import scala.language.implicitConversions

import org.slf4j.event.Level
import org.slf4j.{Logger, LoggerFactory}

/** What libraries on top of Spark log with. Their classes hold its field, and forward each of its
  * methods, so the names here are fixed.
  */
trait Logging {
  @transient private var log_ : Logger = _

  protected def logName: String = getClass.getName.stripSuffix("$")

  protected def log: Logger = {
    if (log_ == null) log_ = LoggerFactory.getLogger(logName)
    log_
  }

  implicit class LogStringContext(val sc: StringContext) {
    def log(args: MDC*): MessageWithContext =
      MessageWithContext(sc.s(args.map(_.value): _*), ju.Collections.emptyMap())
  }

  protected def MDC(key: LogKey, value: Any): MDC = new MDC(key, value)

  protected def withLogContext(context: ju.Map[String, String])(body: => Unit): Unit = body

  protected def logTrace(msg: => String): Unit = if (log.isTraceEnabled) log.trace(msg)

  protected def logTrace(msg: => String, throwable: Throwable): Unit =
    if (log.isTraceEnabled) log.trace(msg, throwable)

  protected def logTrace(entry: LogEntry): Unit = logTrace(entry.message)

  protected def logTrace(entry: LogEntry, throwable: Throwable): Unit =
    logTrace(entry.message, throwable)

  protected def logDebug(msg: => String): Unit = if (log.isDebugEnabled) log.debug(msg)

  protected def logDebug(msg: => String, throwable: Throwable): Unit =
    if (log.isDebugEnabled) log.debug(msg, throwable)

  protected def logDebug(entry: LogEntry): Unit = logDebug(entry.message)

  protected def logDebug(entry: LogEntry, throwable: Throwable): Unit =
    logDebug(entry.message, throwable)

  protected def logInfo(msg: => String): Unit = if (log.isInfoEnabled) log.info(msg)

  protected def logInfo(msg: => String, throwable: Throwable): Unit =
    if (log.isInfoEnabled) log.info(msg, throwable)

  protected def logInfo(entry: LogEntry): Unit = logInfo(entry.message)

  protected def logInfo(entry: LogEntry, throwable: Throwable): Unit =
    logInfo(entry.message, throwable)

  protected def logWarning(msg: => String): Unit = if (log.isWarnEnabled) log.warn(msg)

  protected def logWarning(msg: => String, throwable: Throwable): Unit =
    if (log.isWarnEnabled) log.warn(msg, throwable)

  protected def logWarning(entry: LogEntry): Unit = logWarning(entry.message)

  protected def logWarning(entry: LogEntry, throwable: Throwable): Unit =
    logWarning(entry.message, throwable)

  protected def logError(msg: => String): Unit = if (log.isErrorEnabled) log.error(msg)

  protected def logError(msg: => String, throwable: Throwable): Unit =
    if (log.isErrorEnabled) log.error(msg, throwable)

  protected def logError(entry: LogEntry): Unit = logError(entry.message)

  protected def logError(entry: LogEntry, throwable: Throwable): Unit =
    logError(entry.message, throwable)

  protected def logBasedOnLevel(level: Level)(f: => MessageWithContext): Unit =
    if (log.isEnabledForLevel(level)) log.atLevel(level).log(f.message)

  protected def isTraceEnabled(): Boolean = log.isTraceEnabled

  /** Logging has started before any of the program runs, so these find nothing to do. */
  protected def initializeLogIfNecessary(isInterpreter: Boolean): Unit = ()

  protected def initializeLogIfNecessary(isInterpreter: Boolean, silent: Boolean = false): Boolean =
    false

  private[spark] def initializeForcefully(isInterpreter: Boolean, silent: Boolean): Unit = ()
}

/** A value in one of Spark 4's structured messages. Weft logs the text alone. */
final class MDC(val key: LogKey, val value: Any)

trait LogKey {
  def name: String
}

final case class MessageWithContext(message: String, context: ju.Map[String, String]) {
  def +(other: MessageWithContext): MessageWithContext = copy(message = message + other.message)

  def stripMargin: MessageWithContext = copy(message = message.stripMargin)
}

final class LogEntry(text: => MessageWithContext) {
  def message: String = text.message
}

object LogEntry {
  implicit def from(text: => MessageWithContext): LogEntry = new LogEntry(text)
}
