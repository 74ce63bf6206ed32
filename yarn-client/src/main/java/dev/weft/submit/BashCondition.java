package dev.weft.submit;

import dev.weft.conf.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.StringJoiner;

/** One line of bash that tests a function's arguments, and that variables and files are as now. */
final class BashCondition {
  private final StringJoiner tests = new StringJoiner(" && ", "[[ ", " ]]");
  private int position;

  void nextArgumentIs(String word) {
    tests.add(nextArgument() + " == " + quote(word));
  }

  void nextArgumentStartsWith(String start) {
    tests.add(nextArgument() + " == " + quote(start) + "*");
  }

  /** It may also be absent, but those before it may not. */
  void nextArgumentIsNoOption() {
    tests.add("$# -ge " + position);
    tests.add(nextArgument() + " != -*");
  }

  /** Tests the same argument as the call before did. */
  void thatArgumentMatches(String pattern, boolean matches) {
    tests.add("${" + position + "-} " + (matches ? "== " : "!= ") + pattern);
  }

  private String nextArgument() {
    position++;
    return "${" + position + "-}";
  }

  void sameVariable(String name, Map<String, String> environment) {
    tests.add("${" + name + "-} == " + quote(environment.getOrDefault(name, "")));
  }

  /** By content, since tools that deploy files often keep their times. */
  void sameFile(Path file) {
    String name = quote(file.toString());
    if (Files.isRegularFile(file)) {
      tests.add("-f " + name + " && $(sha256sum <" + name + ") == " + digest(file) + "*");
    } else {
      tests.add("! -f " + name);
    }
  }

  private static String digest(Path file) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
    } catch (IOException e) {
      throw new UsageException(file + " cannot be read: " + e, e);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256", e);
    }
  }

  /** The text as one word, on one line. */
  static String quote(String text) {
    return "'" + text.replace("'", "'\\''").replace("\n", "'$'\\n''") + "'";
  }

  @Override
  public String toString() {
    return tests.toString();
  }
}
