package dev.weft.event;

import java.io.PrintWriter;
import java.io.Serializable;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An exception as text, which outlives its classes.
 *
 * @param frames those of the exception itself
 * @param fullText the whole printed trace, causes included
 */
public record Failure(String className, String message, List<Frame> frames, String fullText)
    implements Serializable {

  /** One line of a stack trace. */
  public record Frame(String className, String method, @Nullable String file, int line)
      implements Serializable {}

  public static Failure of(Throwable thrown) {
    List<Frame> frames = new ArrayList<>();
    for (StackTraceElement at : thrown.getStackTrace()) {
      frames.add(
          new Frame(at.getClassName(), at.getMethodName(), at.getFileName(), at.getLineNumber()));
    }
    String className = thrown.getClass().getName();
    try {
      StringWriter text = new StringWriter();
      thrown.printStackTrace(new PrintWriter(text));
      return new Failure(
          className, Objects.toString(thrown.getMessage(), ""), frames, text.toString());
    } catch (RuntimeException | StackOverflowError e) {
      // The methods that describe an exception are users' code too.
      return new Failure(className, "(its message could not be read)", frames, className);
    }
  }
}
