package dev.weft.history.diagnosis;

import dev.weft.event.Failure;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The innermost exception of a printed trace.
 *
 * @param userFrame the frame nearest to it that is the user's own code, or empty
 */
record RootCause(String headline, String userFrame) {
  private static final int MAX_HEADLINE = 600;
  private static final Pattern CAUSE = Pattern.compile("(?m)^Caused by: ");
  private static final Pattern FRAME =
      Pattern.compile("(?m)^\tat (?:[^\\s/(]*/){0,2}(([^\\s(]+)\\.[^\\s.(]+\\([^)\\n]*\\))");
  private static final Pattern LIBRARY =
      Pattern.compile(
          "(java|javax|jdk|sun|scala|py4j|io\\.netty|com\\.(sun|google|fasterxml|esotericsoftware)|org\\.apache(?!\\.spark\\.examples))\\..*");

  static RootCause of(String trace) {
    // What follows this heading in Spark's messages is the scheduler's own stack.
    int scheduler = trace.indexOf("\nDriver stacktrace:");
    String[] causes = CAUSE.split(scheduler < 0 ? trace : trace.substring(0, scheduler), -1);
    String frame = "";
    for (int i = causes.length - 1; i >= 0 && frame.isEmpty(); i--) {
      frame =
          FRAME
              .matcher(causes[i])
              .results()
              .filter(
                  match ->
                      !LIBRARY.matcher(match.group(2)).matches()
                          && !Failure.isEngineClass(match.group(2)))
              .map(match -> match.group(1))
              .findFirst()
              .orElse("");
    }
    String headline =
        causes[causes.length - 1]
            .lines()
            .takeWhile(line -> !line.startsWith("\t"))
            .collect(Collectors.joining("\n"))
            .strip();
    return new RootCause(
        headline.length() > MAX_HEADLINE ? headline.substring(0, MAX_HEADLINE) + "…" : headline,
        frame);
  }
}
