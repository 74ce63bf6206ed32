package dev.weft.submit;

import dev.weft.conf.PythonSettings;
import dev.weft.conf.Settings;
import dev.weft.conf.UsageException;
import dev.weft.yarn.client.Attachment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A Python script, as the Java program that runs it. */
record PythonProgram(Submission submission, Settings settings, List<String> arguments) {
  static final String MAIN_CLASS = "dev.weft.python.PythonRunner";

  /** What a Python that is running already gives in the place of a script. */
  private static final String NO_SCRIPT = "pyspark-shell";

  /** The rule of {@link #isNamedBy}, as a pattern of bash. */
  static final String NAMES = "@(*.py|" + NO_SCRIPT + ")";

  private static final String NODES_PYTHON = "spark.yarn.appMasterEnv.PYSPARK_PYTHON";

  static boolean isNamedBy(CommandLine line) {
    String first = line.operands().isEmpty() ? "" : line.operands().get(0);
    return first.equals(NO_SCRIPT) || first.endsWith(".py");
  }

  static PythonProgram of(CommandLine line) {
    String first = line.operands().get(0);
    if (line.has(Flag.CHECK)) {
      throw new UsageException("--check reads jars. Try a Python script with --master local.");
    }
    if (first.equals(NO_SCRIPT)) {
      Submission submission = new Submission(line, Optional.empty());
      if (submission.isClusterMode()) {
        throw new UsageException(
            "a Python that is running already cannot move to the cluster. Use --deploy-mode client, or submit the script.");
      }
      return new PythonProgram(submission, settingsOf(submission, NO_SCRIPT), List.of());
    }
    line.misplacedOptions()
        .ifPresent(hint -> System.err.println("warning: " + hint.replace("the jar", "the script")));
    Attachment script = Attachment.parseAll(List.of(first)).get(0);
    // The executors get it too, so that their tracebacks can quote it.
    Submission submission = new Submission(line, Optional.empty(), List.of(script.asItem()));
    List<String> arguments = new ArrayList<>(line.operands());
    arguments.set(
        0, script.isLocal() && !submission.isClusterMode() ? script.location() : script.name());
    return new PythonProgram(submission, settingsOf(submission, script.name()), arguments);
  }

  private static Settings settingsOf(Submission submission, String defaultName) {
    Map<String, String> entries = new HashMap<>(submission.settings(defaultName).entries());
    entries.put(PythonSettings.IS_PYTHON.key(), "true");
    String python = System.getenv().getOrDefault("PYSPARK_PYTHON", "");
    if (submission.isClusterMode() && !python.isEmpty()) {
      entries.putIfAbsent(NODES_PYTHON, python);
    }
    return new Settings(entries);
  }
}
