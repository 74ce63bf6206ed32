package dev.weft.submit;

import dev.weft.core.UsageException;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A command line in the grammar of spark-submit: options, then the jar, then the program's words.
 *
 * @param conf the settings given with --conf
 * @param operands the first word that is no option, and everything after it, untouched
 */
public record CommandLine(
    Map<Flag, String> flags, Map<String, String> conf, List<String> operands) {

  public static CommandLine parse(List<String> words) {
    Map<Flag, String> flags = new EnumMap<>(Flag.class);
    Map<String, String> conf = new LinkedHashMap<>();
    int next = 0;
    while (next < words.size() && words.get(next).startsWith("-")) {
      String[] nameAndValue = words.get(next++).split("=", 2);
      Flag flag = Flag.named(nameAndValue[0]);
      String value = nameAndValue.length > 1 ? nameAndValue[1] : "";
      if (flag.takesValue() && nameAndValue.length == 1) {
        if (next == words.size()) {
          throw new UsageException(flag.word + " needs a value. --help lists the options.");
        }
        value = words.get(next++);
      }
      if (flag == Flag.CONF) {
        String[] keyAndValue = value.split("=", 2);
        if (keyAndValue.length < 2 || keyAndValue[0].isBlank()) {
          throw new UsageException("--conf takes KEY=VALUE, but got '" + value + "'.");
        }
        conf.put(keyAndValue[0].strip(), keyAndValue[1]);
      } else {
        flags.put(flag, value);
      }
    }
    return new CommandLine(flags, conf, words.subList(next, words.size()));
  }

  Optional<String> value(Flag flag) {
    return Optional.ofNullable(flags.get(flag));
  }

  boolean has(Flag flag) {
    return flags.containsKey(flag);
  }

  /** Prints the help or the version if either was asked for, and says whether it did. */
  public boolean answerQuestions(String usage) {
    if (has(Flag.HELP)) {
      System.out.print(usage + "\n\nOptions:\n" + Flag.help());
    } else if (has(Flag.VERSION)) {
      System.out.println(
          "Weft "
              + getClass().getPackage().getImplementationVersion()
              + " on Java "
              + Runtime.version());
    }
    return has(Flag.HELP) || has(Flag.VERSION);
  }
}
