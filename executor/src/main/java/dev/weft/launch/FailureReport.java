package dev.weft.launch;

import dev.weft.conf.UsageException;
import dev.weft.core.SparkException;
import dev.weft.event.Failure;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Words a failure for the person who ran the program: the cause and their own code come first. */
public final class FailureReport {
  private static final int MOST_FRAMES = 20;

  /** Exceptions whose message is the whole story. Named, so that no Hadoop class is loaded. */
  private static final Set<String> SELF_EXPLAINING =
      Set.of(
          UsageException.class.getName(),
          "org.apache.hadoop.mapred.InvalidInputException",
          "org.apache.hadoop.mapreduce.lib.input.InvalidInputException",
          "org.apache.hadoop.mapred.FileAlreadyExistsException",
          "org.apache.hadoop.fs.FileAlreadyExistsException");

  private static final List<String> NOT_THE_USERS =
      List.of("dev.weft.", "java.", "jdk.", "sun.", "org.apache.hadoop.");

  private FailureReport() {}

  /** The summary, and then the whole trace if it can add anything. */
  public static String full(Throwable failure) {
    if (explainsItself(failure)) {
      return summary(failure);
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return summary(failure) + "\n\nIn full:\n" + trace.toString().stripTrailing();
  }

  /** The root cause, and the frames of the user's own code that led to it. */
  public static String summary(Throwable failure) {
    if (explainsItself(failure)) {
      return error(String.valueOf(unwrapped(failure).getMessage()));
    }
    List<Throwable> rootFirst = rootFirst(failure);
    StringBuilder text = new StringBuilder(error(rootFirst.get(0).toString()));
    rootFirst.stream()
        .flatMap(cause -> Arrays.stream(cause.getStackTrace()))
        .filter(FailureReport::isTheUsers)
        .map(
            frame ->
                frame.getClassName()
                    + "."
                    + frame.getMethodName()
                    + "("
                    + frame.getFileName()
                    + ":"
                    + frame.getLineNumber()
                    + ")")
        .distinct()
        .limit(MOST_FRAMES)
        .forEach(frame -> text.append("\n\tat ").append(frame));
    if (rootFirst.size() > 1) {
      text.append("\nIt led to ").append(failure.toString().lines().findFirst().orElse(""));
    }
    return text.toString();
  }

  /** A message in the form that all of Weft's commands use. */
  public static String error(String message) {
    return "error: " + message.strip().replace("\n", "\n       ");
  }

  private static boolean explainsItself(Throwable failure) {
    return SELF_EXPLAINING.contains(unwrapped(failure).getClass().getName());
  }

  /** A job's failure only repeats its task's. */
  private static Throwable unwrapped(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof SparkException && cause != null ? cause : failure;
  }

  private static List<Throwable> rootFirst(Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable cause = failure;
        cause != null && !chain.contains(cause);
        cause = cause.getCause()) {
      chain.add(0, cause);
    }
    return chain;
  }

  private static boolean isTheUsers(StackTraceElement frame) {
    String name = frame.getClassName();
    if (Failure.isScalaPlumbing(
        name, frame.getMethodName(), frame.getFileName(), frame.getLineNumber())) {
      return false;
    }
    return name.startsWith("dev.weft.examples.")
        || (NOT_THE_USERS.stream().noneMatch(name::startsWith) && !Failure.isEngineClass(name));
  }
}
