package dev.weft.submit;

import dev.weft.block.Scratch;
import dev.weft.compat.ApplicationLoader;
import dev.weft.compat.ProcessExit;
import dev.weft.compat.ScalaVersion;
import dev.weft.conf.AppSettings;
import dev.weft.conf.Settings;
import dev.weft.conf.UsageException;
import dev.weft.launch.ClassPaths;
import dev.weft.launch.Program;
import dev.weft.launch.ScalaChoice;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The main class of {@code scripts/scala-shell}. It prepares what Scala's REPL then runs in. */
public final class ScalaShell {
  private static final String USAGE = "Usage: scala-shell [OPTION...] [FILE.scala...]";
  private static final String REPL = "dev.weft.scala.Repl";

  private ScalaShell() {}

  public static void main(String[] words) {
    try {
      CommandLine line = CommandLine.parse(List.of(words));
      if (!line.answerQuestions(USAGE)) {
        run(line).ifPresent(Submit::fail);
        ProcessExit.exit(0, "The shell was left.");
      }
    } catch (Throwable e) {
      Submit.fail(e);
    }
  }

  private static Optional<Throwable> run(CommandLine line) throws IOException {
    Submission submission = new Submission(line, Optional.empty());
    check(submission, line.operands());
    Path api = ScalaChoice.jarOf(ScalaVersion.V2_13, Installation.scala());
    submission.addJar(api);
    Path classes = Files.createTempDirectory("weft-shell-");
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> Scratch.delete(classes), "weft-shell-files"));
    Settings settings = submission.settings("Weft shell");
    Program.publish(settings.with(AppSettings.SHELL_CLASSES, classes.toString()));

    Path shell = Installation.scala().resolve("shell");
    Path declarations = shell.resolve("spark-declarations.jar");
    ApplicationLoader loader = submission.prepareLoader();
    loader.addAll(
        ClassPaths.jarsIn(shell).stream().filter(jar -> !jar.equals(declarations)).toList());
    String compilersPath =
        Stream.of(List.of(api, declarations), ClassPaths.addedBy(loader), ClassPaths.own())
            .flatMap(List::stream)
            .filter(Files::exists)
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    // What is typed is then rewritten as any class that was compiled against Spark is.
    loader.add(classes);

    List<String> arguments = new ArrayList<>(List.of(compilersPath, classes.toString()));
    arguments.addAll(line.operands());
    return Program.load(REPL, loader).run(arguments);
  }

  private static void check(Submission submission, List<String> scripts) {
    if (submission.isClusterMode()) {
      throw new UsageException(
          "the shell is the driver, so it cannot run in cluster mode. Pass --deploy-mode client.");
    }
    if (!List.of("auto", "2.13").contains(submission.settings("").get(AppSettings.SCALA_VERSION))) {
      throw new UsageException(
          "the shell is Scala 2.13's. Leave weft.scala.version unset, and give it jars for 2.13.");
    }
    for (String script : scripts) {
      if (!Files.isReadable(Path.of(script))) {
        throw new UsageException(
            script + " cannot be read. Give the shell's options before its files.");
      }
    }
  }
}
