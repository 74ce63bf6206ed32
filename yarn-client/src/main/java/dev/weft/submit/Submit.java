package dev.weft.submit;

import dev.weft.compat.ProcessExit;
import dev.weft.conf.AppSettings;
import dev.weft.conf.Settings;
import dev.weft.conf.UsageException;
import dev.weft.conf.YarnSettings;
import dev.weft.driver.Milestones;
import dev.weft.launch.FailureReport;
import dev.weft.launch.Program;
import dev.weft.yarn.TokenSources;
import dev.weft.yarn.client.ApplicationCommands;
import dev.weft.yarn.client.ClientModeProvider;
import dev.weft.yarn.client.ClusterModeRun;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The main class of {@code scripts/submit}. */
public final class Submit {
  private static final String USAGE =
      """
      Usage: submit [OPTION...] JAR [ARGUMENT...]
             submit [OPTION...] SCRIPT.py [ARGUMENT...]
             submit --check [OPTION...] JAR
             submit --status APP_ID
             submit --kill APP_ID""";

  /**
   * What SparkLauncher and Livy give in the place of a jar, when the other jars hold the program.
   */
  private static final String NO_JAR = "spark-internal";

  private Submit() {}

  public static void main(String[] words) {
    try {
      LauncherLink.openIfAsked(System.getenv());
      run(CommandLine.parse(List.of(words)));
    } catch (Throwable e) {
      fail(e);
    }
  }

  static void run(CommandLine line) throws IOException {
    if (line.answerQuestions(USAGE)) {
      return;
    }
    if (line.has(Flag.STATUS)) {
      ApplicationCommands.status(
          Submission.settingsOf(line), line.value(Flag.STATUS).orElseThrow());
    } else if (line.has(Flag.KILL)) {
      ApplicationCommands.kill(Submission.settingsOf(line), line.value(Flag.KILL).orElseThrow());
    } else if (PythonProgram.isNamedBy(line)) {
      WarmUp.start();
      PythonProgram python = PythonProgram.of(line);
      launch(python.submission(), python.settings(), PythonProgram.MAIN_CLASS, python.arguments());
    } else if (line.has(Flag.CHECK)) {
      System.exit(CheckReport.print(submission(line)) ? 0 : 1);
    } else {
      launch(line);
    }
  }

  private static Submission submission(CommandLine line) {
    if (line.operands().isEmpty()) {
      throw new UsageException("no jar was given.\n" + USAGE + "\n--help lists the options.");
    }
    line.misplacedOptions().ifPresent(hint -> System.err.println("warning: " + hint));
    String jar = line.operands().get(0);
    return new Submission(line, jar.equals(NO_JAR) ? Optional.empty() : Optional.of(jar));
  }

  private static void launch(CommandLine line) throws IOException {
    WarmUp.start();
    Submission submission = submission(line);
    String mainClass =
        line.has(Flag.CLASS) ? line.value(Flag.CLASS).orElseThrow() : submission.mainClassOfJar();
    List<String> arguments = line.operands().subList(1, line.operands().size());
    submission.addScalaFor(List.of(mainClass));
    launch(submission, submission.settings(mainClass), mainClass, arguments);
  }

  private static void launch(
      Submission submission, Settings settings, String mainClass, List<String> arguments)
      throws IOException {
    if (submission.isClusterMode()) {
      submission.checkMainClass(mainClass);
      if (Milestones.listener() instanceof LauncherLink) {
        // Nobody else could tell the launcher how the application ends.
        settings = settings.with(YarnSettings.WAIT_FOR_COMPLETION, "true");
      }
      ProcessExit.exit(
          ClusterModeRun.run(settings, mainClass, arguments), "The application has ended.");
    }
    ClassLoader loader = submission.prepareLoader();
    Program.publish(
        settings.get(AppSettings.MASTER).equals("yarn")
            ? TokenSources.discover(settings, arguments)
            : settings);
    // After a normal return the JVM waits for the program's other threads, as it does on Spark.
    Program.load(mainClass, loader).run(arguments).ifPresent(Submit::fail);
  }

  /** Prints a failure and ends the JVM. */
  public static void fail(Throwable failure) {
    // Ctrl-C stops the context under the program's feet. What it then throws is no news.
    if (ProcessExit.signal().isEmpty()) {
      Optional<ProcessExit.Request> byYarn = ClientModeProvider.endedByYarn();
      System.err.println(
          byYarn
              .map(end -> FailureReport.error(end.reason()))
              .orElseGet(() -> FailureReport.full(failure)));
      ProcessExit.exit(
          byYarn.map(ProcessExit.Request::code).orElse(1), FailureReport.summary(failure));
    }
  }
}
