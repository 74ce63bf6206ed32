package dev.weft.event;

import java.io.PrintWriter;
import java.io.Serializable;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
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
      implements Serializable {
    StackTraceElement toElement() {
      return new StackTraceElement(className, method, file, line);
    }
  }

  private static final Pattern ENGINE_CLASS =
      Pattern.compile(
          "dev\\.weft\\.(api|operations|driver|scheduler|task|rdd|io|shuffle|storage|operator|block|codec|memory|core|scala|python)\\.(?![\\w.]*Test\\b).*"
              // The Scala API, which has Spark's names.
              + "|org\\.apache\\.spark\\.(SparkContext|SimpleFutureAction|InterruptibleIterator|rdd\\.(RDD|\\w+RDDFunctions|AsyncRDDActions|\\w*HadoopRDD))(\\$.*)?");
  private static final int SUMMARY_FRAMES = 12;

  /** Whether a class is the engine's, as opposed to the user's or a library's. */
  public static boolean isEngineClass(String className) {
    return (className.startsWith("dev.weft.") || className.startsWith("org.apache.spark."))
        && ENGINE_CLASS.matcher(className).matches();
  }

  /** Whether a frame is in Scala's library, or in a method by which its compiler only forwards. */
  public static boolean isScalaPlumbing(
      String type, String method, @Nullable String file, int line) {
    return type.startsWith("scala.")
        || method.endsWith("$adapted")
        || (line < 0 && file != null && file.endsWith(".scala"));
  }

  /** The exception and the frames that are not the engine's, which is where to look. */
  public String summary() {
    StringBuilder text =
        new StringBuilder(className).append(message.isEmpty() ? "" : ": " + message);
    frames.stream()
        .filter(frame -> !isEngineClass(frame.className()))
        .filter(
            frame ->
                !isScalaPlumbing(frame.className(), frame.method(), frame.file(), frame.line()))
        .takeWhile(
            frame -> !frame.className().startsWith("java.util.concurrent.ThreadPoolExecutor"))
        .limit(SUMMARY_FRAMES)
        .forEach(frame -> text.append("\n\tat ").append(frame.toElement()));
    return text.toString();
  }

  /** A stand-in for an exception that could not be serialized. */
  public Throwable toThrowable() {
    Throwable standIn = new RuntimeException(className + ": " + message);
    standIn.setStackTrace(frames.stream().map(Frame::toElement).toArray(StackTraceElement[]::new));
    return standIn;
  }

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
      // The application's loader can put its advice only into the cause.
      Throwable told =
          thrown instanceof NoClassDefFoundError
                  && thrown.getCause() instanceof ClassNotFoundException cause
              ? cause
              : thrown;
      return new Failure(
          className, Objects.toString(told.getMessage(), ""), frames, text.toString());
    } catch (RuntimeException | StackOverflowError e) {
      // The methods that describe an exception are users' code too.
      return new Failure(className, "(its message could not be read)", frames, className);
    }
  }
}
