package dev.weft.scala

import java.io.{BufferedReader, InputStreamReader}

import scala.tools.nsc.GenericRunnerSettings
import scala.tools.nsc.interpreter.shell.{ILoop, ShellConfig}

import org.apache.spark.sql.SparkSession

/** Scala's REPL with a context. `ScalaShell` starts it, in the application's loader. */
object Repl {
  private final class Loop(settings: GenericRunnerSettings, typed: BufferedReader, master: String)
      extends ILoop(ShellConfig(settings), typed) {
    override protected def internalReplAutorunCode(): Seq[String] = Seq(
      "@transient val spark = org.apache.spark.sql.SparkSession.builder().getOrCreate()",
      "@transient val sc = spark.sparkContext"
    )

    override def printWelcome(): Unit = echo(
      s"Weft with Scala ${scala.util.Properties.versionNumberString}. " +
        s"The SparkContext is called sc. Its master is $master. Type :help for help."
    )

    /** The compiler would use the lines' class names again, and the old classes would still run. */
    override def resetCommand(line: String): Unit =
      echo("Weft's shell cannot start over. Leave it with :quit, and start it again.")

    override def replayCommand(line: String): Unit = resetCommand(line)

    override def require(jar: String): Unit =
      echo("Weft's shell takes its jars when it starts. Give them with --jars or --packages.")
  }

  /** Takes the compiler's class path, the directory for its classes, and the files to run first. */
  def main(arguments: Array[String]): Unit = {
    val settings = new GenericRunnerSettings(problem => sys.error(problem))
    settings.classpath.value = arguments(0)
    settings.Yreploutdir.value = arguments(1)
    // A line is then an object that can travel. As a singleton it would run again on each executor.
    settings.Yreplclassbased.value = true
    // As a whole, so that a line which starts with a dot continues the one before it.
    settings.pastefiles.value = arguments.drop(2).toList
    settings.embeddedDefaults(getClass.getClassLoader)
    val master = SparkSession.builder().getOrCreate().sparkContext.master
    val piped =
      if (System.console == null) new BufferedReader(new InputStreamReader(System.in)) else null
    new Loop(settings, piped, master).run(settings)
  }
}
