package dev.weft.submit;

import dev.weft.conf.AppSettings;
import dev.weft.conf.ClusterSettings;
import dev.weft.conf.EngineSettings;
import dev.weft.conf.PropertiesFile;
import dev.weft.conf.PythonSettings;
import dev.weft.conf.Settings;
import dev.weft.conf.UsageException;
import dev.weft.launch.JvmOptions;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Tells the scripts which JVM to start for a command line, so that they need not understand it.
 *
 * <p>It prints two lines of bash for {@code choose_jvm}: the condition under which the answer will
 * hold again, which may be empty, and the answer.
 */
public final class DriverJvm {
  /** All the settings that the answer may depend on. The others are hidden from it. */
  private static final Set<String> KEYS =
      Set.of(
          AppSettings.MASTER.key(),
          ClusterSettings.DEPLOY_MODE.key(),
          ClusterSettings.DRIVER_MEMORY.key(),
          ClusterSettings.DRIVER_JAVA_OPTIONS.key(),
          ClusterSettings.DRIVER_LIBRARY_PATH.key(),
          EngineSettings.OFF_HEAP_SIZE.key());

  /**
   * @param options none for a JVM that will not be the driver
   * @param archive the kind of class-data archive that suits it, if any
   */
  record Answer(List<String> options, String libraryPath, String archive, String condition) {
    static Answer light(String archive, String condition) {
      return new Answer(List.of(), "", archive, condition);
    }

    String assignments() {
      StringJoiner words = new StringJoiner(" ").setEmptyValue("\"${LIGHT_JVM[@]}\"");
      for (String option : options) {
        words.add(BashCondition.quote(option));
      }
      return "JVM_OPTIONS=("
          + words
          + ") JVM_LIBRARIES="
          + BashCondition.quote(libraryPath)
          + " JVM_ARCHIVE="
          + archive;
    }
  }

  private DriverJvm() {}

  public static void main(String[] words) {
    Answer answer = describe(List.of(words), System.getenv());
    System.out.println(answer.condition() + "\n" + answer.assignments());
  }

  static Answer describe(List<String> words, Map<String, String> environment) {
    try {
      return describe(CommandLine.parse(words), environment);
    } catch (UsageException | InvalidPathException reportedByTheNextJvm) {
      return Answer.light("", "");
    }
  }

  private static Answer describe(CommandLine line, Map<String, String> environment) {
    BashCondition condition = sameOptions(line);
    if (line.has(Flag.HELP) || line.has(Flag.VERSION) || line.has(Flag.CHECK)) {
      return Answer.light("", condition.toString());
    }
    if (line.has(Flag.KILL) || line.has(Flag.STATUS)) {
      return Answer.light("yarn", condition.toString());
    }
    Settings settings = read(line, environment, condition);
    String archive = settings.get(AppSettings.MASTER).equals("yarn") ? "yarn" : "local";
    if (settings.get(ClusterSettings.DEPLOY_MODE).equals("cluster")) {
      return Answer.light(archive, condition.toString());
    }
    return new Answer(
        JvmOptions.forTasks(
            JvmOptions.heap(settings, ClusterSettings.DRIVER_MEMORY),
            settings.get(ClusterSettings.DRIVER_JAVA_OPTIONS),
            settings.with(PythonSettings.IS_PYTHON, String.valueOf(PythonProgram.isNamedBy(line)))),
        settings.get(ClusterSettings.DRIVER_LIBRARY_PATH),
        archive,
        condition.toString());
  }

  /** Values that do not shape the JVM stay out: they change from run to run, and may be secret. */
  private static BashCondition sameOptions(CommandLine line) {
    BashCondition condition = new BashCondition();
    for (CommandLine.Option option : line.options()) {
      boolean matters =
          !option.flag().takesValue()
              || option.flag() == Flag.PROPERTIES_FILE
              || KEYS.contains(option.key().orElse(""));
      if (option.words().size() > 1) {
        condition.nextArgumentIs(option.words().get(0));
      }
      String last = option.words().get(option.words().size() - 1);
      if (matters) {
        condition.nextArgumentIs(last);
      } else {
        condition.nextArgumentStartsWith(
            last.substring(0, last.length() - option.value().length()));
      }
    }
    condition.nextArgumentIsNoOption();
    condition.thatArgumentMatches(PythonProgram.NAMES, PythonProgram.isNamedBy(line));
    return condition;
  }

  /** Reads the settings, and adds where they came from to the condition. */
  private static Settings read(
      CommandLine line, Map<String, String> environment, BashCondition condition) {
    Configuration.VARIABLES.forEach(
        (name, setting) -> {
          if (KEYS.contains(setting.key())) {
            condition.sameVariable(name, environment);
          }
        });
    Optional<Path> file = line.value(Flag.PROPERTIES_FILE).map(Path::of);
    if (file.isEmpty()) {
      condition.sameVariable(PropertiesFile.DIRECTORY_VARIABLE, environment);
      file = PropertiesFile.placeOfDefaults(environment);
    }
    file.ifPresent(condition::sameFile);
    // A pipe can be read only once, and that is left to the next JVM.
    return new Configuration(line, environment, file.filter(Files::isRegularFile)).only(KEYS);
  }
}
