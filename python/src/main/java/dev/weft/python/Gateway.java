package dev.weft.python;

import static java.util.Objects.requireNonNull;

import dev.weft.core.SparkConf;
import dev.weft.core.SparkException;
import dev.weft.core.Unchecked;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Answers the Python driver, with a thread for each of its connections. Its other end is {@code
 * pyspark/_gateway.py}. Thread-safe.
 */
final class Gateway implements Closeable {
  private static final char BATCH = 'B';
  private static final char RESULT = 'R';
  private static final char FAILED = 'F';

  private final PrivateSocket socket = new PrivateSocket();
  private final ClassLoader loader = Thread.currentThread().getContextClassLoader();

  /** By the number that Python gave the call. */
  private final Map<Object, Thread> busy = new ConcurrentHashMap<>();

  private volatile @Nullable Application application;

  Gateway() throws IOException {
    background(this::acceptAll);
  }

  String address() {
    return socket.path();
  }

  private void background(Runnable work) {
    Thread thread = new Thread(work, "weft-python-gateway");
    thread.setDaemon(true);
    thread.setContextClassLoader(loader);
    thread.start();
  }

  private void acceptAll() {
    try {
      while (true) {
        Link link = socket.accept();
        background(() -> serve(link));
      }
    } catch (IOException closed) {
      // The JVM is ending.
    }
  }

  private void serve(Link link) {
    try (link) {
      List<byte[]> batches = new ArrayList<>();
      while (true) {
        Link.Message message = link.receive();
        if (message.tag() == BATCH) {
          batches.add(message.body());
        } else {
          reply(link, Batch.loads(message.body()), batches);
          batches = new ArrayList<>();
        }
      }
    } catch (IOException gone) {
      // Python has ended, or has given up on this call.
    }
  }

  /** A request: its number, area, name, arguments, local properties, and the handles now unused. */
  private void reply(Link link, List<Object> request, List<byte[]> batches) throws IOException {
    Call call = new Call((String) request.get(2), Unchecked.cast(request.get(3)), batches);
    Application current = application;
    char tag = RESULT;
    byte[] body;
    busy.put(request.get(0), Thread.currentThread());
    try {
      if (current != null) {
        current.adopt(Unchecked.cast(request.get(4)));
        Unchecked.<List<Integer>>cast(request.get(5)).forEach(current::release);
      }
      Object result = answer((String) request.get(1), call);
      if (result instanceof Call.Streamed streamed) {
        while (streamed.batches().hasNext()) {
          link.send(BATCH, streamed.batches().next());
        }
        result = streamed.result();
      }
      body = PickleWriter.dumps(result);
    } catch (Throwable failure) {
      tag = FAILED;
      body = PickleWriter.dumps(describe(failure));
    } finally {
      busy.remove(request.get(0));
    }
    link.send(tag, body);
  }

  private @Nullable Object answer(String area, Call call) throws IOException, InterruptedException {
    if (area.equals("jvm")) {
      return answerWithoutContext(call);
    }
    Application current = requireNonNull(application);
    return switch (area) {
      case "make" -> current.hold(RddCalls.make(current, call));
      case "rdd" -> RddCalls.answer(current, call);
      default -> current.answer(call);
    };
  }

  private @Nullable Object answerWithoutContext(Call call) {
    switch (call.name()) {
      case "defaults" -> {
        return new SparkConf().getAllAsJavaMap();
      }
      case "property" -> {
        return System.getProperty(call.text(0));
      }
      case "start" -> start(call);
      case "setProperty" -> System.setProperty(call.text(0), call.text(1));
      case "interrupt" -> {
        // The engine cancels the job of a thread that is interrupted.
        Thread thread = busy.get(call.get(0));
        if (thread != null) {
          thread.interrupt();
        }
      }
      default -> throw new IllegalStateException("There is no call " + call.name());
    }
    return null;
  }

  private void start(Call call) {
    Application started = new Application(call);
    application = started;
    if (started.driver.isLocal()) {
      background(() -> warmUp(started.interpreter));
    }
  }

  private static void warmUp(Interpreter interpreter) {
    try {
      Daemon.of(interpreter);
    } catch (IOException | RuntimeException e) {
      LoggerFactory.getLogger(Gateway.class).debug("The first task will report this", e);
    }
  }

  /** The class, the message, a worker's words if it is the cause, and Java's trace. */
  private static List<String> describe(Throwable failure) {
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return List.of(
        // Scripts look for Spark's name.
        failure instanceof SparkException
            ? "org.apache.spark.SparkException"
            : failure.getClass().getName(),
        String.valueOf(failure.getMessage()),
        failure.getCause() instanceof PythonException cause
            ? String.valueOf(cause.getMessage())
            : "",
        trace.toString());
  }

  /** Stops the context, if the program has left one running. */
  void stop(int exitCode) throws IOException, InterruptedException {
    Application current = application;
    if (current != null) {
      current.stop(exitCode);
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
