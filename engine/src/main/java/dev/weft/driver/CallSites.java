package dev.weft.driver;

import dev.weft.event.Failure;
import dev.weft.rdd.Origin;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;

/** Finds the line of the user's program that called the API. */
final class CallSites {
  private static final int MAX_FRAMES = 20;

  private CallSites() {}

  static Origin capture(int id, Map<String, String> properties) {
    String override = properties.get(LocalProperties.CALL_SITE);
    String givenStack = properties.get(LocalProperties.CALL_STACK);
    if (override != null && givenStack != null) {
      // The program is not on this JVM's stack.
      return new Origin(id, override.split(" ", 2)[0], override, givenStack);
    }
    StackTraceElement[] frames = new Throwable().getStackTrace();
    int first = 0;
    String operation = "";
    for (int i = 0;
        i < frames.length
            && (Failure.isEngineClass(frames[i].getClassName())
                || frames[i].getClassName().startsWith("java.")
                || frames[i].getClassName().startsWith("scala."));
        i++) {
      if (Failure.isEngineClass(frames[i].getClassName())) {
        operation = frames[i].getMethodName();
        first = i + 1;
      }
    }
    StringJoiner stack = new StringJoiner("\n");
    for (int i = first; i < Math.min(frames.length, first + MAX_FRAMES); i++) {
      StackTraceElement frame = frames[i];
      stack.add(frame.getClassName() + "." + frame.getMethodName() + "(" + placeOf(frame) + ")");
    }
    String place = first < frames.length ? placeOf(frames[first]) : "<unknown>:0";
    return new Origin(
        id, operation, override != null ? override : operation + " at " + place, stack.toString());
  }

  private static String placeOf(StackTraceElement frame) {
    return Objects.requireNonNullElse(frame.getFileName(), "<unknown>")
        + ":"
        + frame.getLineNumber();
  }
}
