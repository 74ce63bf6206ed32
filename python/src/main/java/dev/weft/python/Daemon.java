package dev.weft.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The Python process from which this JVM's workers are forked, and the workers that are idle. It
 * ends when its standard input does, and takes its workers along. Thread-safe.
 *
 * <p>Commands go over pipes, since a task's interrupt would close a socket for all other tasks too.
 */
final class Daemon {
  private static final String GREETING = "weft-python ";

  /** It must run on any Python, to be able to say which one that is. */
  private static final String BOOT =
      """
      import os, sys
      version = '%d.%d' % sys.version_info[:2]
      os.write(1, ('\\nweft-python ' + version + '\\n').encode())
      if version == sys.argv[2]:
          sys.path.insert(0, sys.argv[1])
          from pyspark._daemon import serve
          serve()
      """;

  /** Workers outlast tasks, and the engine keeps nothing else for an executor's whole life. */
  private static final Map<Interpreter, Daemon> RUNNING = new HashMap<>();

  /** A forked process, and the connection to it. */
  record Worker(Link link, String pid) {}

  private final Interpreter interpreter;
  private final Process process;
  private final BufferedReader replies;
  private final Writer commands;
  private final Deque<Worker> idle = new ConcurrentLinkedDeque<>();

  private Daemon(Interpreter interpreter) throws IOException {
    this.interpreter = interpreter;
    ProcessBuilder builder =
        new ProcessBuilder(
                Interpreter.locate(interpreter.executable()),
                "-c",
                BOOT,
                PythonPath.ofPackage(),
                interpreter.version())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(interpreter.environment());
    try {
      process = builder.start();
    } catch (IOException e) {
      throw refusal("cannot be started (" + e.getMessage() + ")");
    }
    replies = process.inputReader(UTF_8);
    commands = process.outputWriter(UTF_8);
    String line = replies.readLine();
    // A site's start-up code may print too.
    while (line != null && !line.startsWith(GREETING)) {
      line = replies.readLine();
    }
    if (line == null) {
      throw refusal("ended as it started. Its words are in the executor's standard error");
    }
    String found = line.substring(GREETING.length());
    if (!found.equals(interpreter.version())) {
      throw new PythonException(
          "Python in worker has different version %s than that in driver %s. The workers run %s."
                  .formatted(found, interpreter.version(), interpreter.executable())
              + "\nSet PYSPARK_PYTHON or spark.pyspark.python to a Python "
              + interpreter.version()
              + ", or send one along with --archives.");
    }
  }

  private PythonException refusal(String what) {
    return new PythonException(
        "The workers' Python, %s, %s.\nSet PYSPARK_PYTHON or spark.pyspark.python to a Python %s that every node has."
            .formatted(interpreter.executable(), what, interpreter.version()));
  }

  static Daemon of(Interpreter interpreter) throws IOException {
    synchronized (RUNNING) {
      Daemon daemon = RUNNING.get(interpreter);
      if (daemon == null || !daemon.process.isAlive()) {
        daemon = new Daemon(interpreter);
        RUNNING.put(interpreter, daemon);
      }
      return daemon;
    }
  }

  /** Returns when every worker of this JVM is gone. */
  static void stopAll() throws IOException, InterruptedException {
    List<Daemon> all;
    synchronized (RUNNING) {
      all = new ArrayList<>(RUNNING.values());
      RUNNING.clear();
    }
    for (Daemon daemon : all) {
      daemon.commands.close();
      if (!daemon.process.waitFor(10, TimeUnit.SECONDS)) {
        daemon.process.destroyForcibly();
      }
      for (Worker worker : daemon.idle) {
        worker.link().close();
      }
    }
  }

  /** There is no cap, since one task may chain several workers. */
  Worker lease() throws IOException {
    for (Worker worker = idle.poll(); worker != null; worker = idle.poll()) {
      if (worker.link().isIdle()) {
        return worker;
      }
      kill(worker);
    }
    try (PrivateSocket socket = new PrivateSocket()) {
      // The daemon connects before it forks, so accepting never waits.
      String pid = ask("fork " + socket.path());
      if (pid == null || !pid.matches("[0-9]+")) {
        throw new PythonException(
            "A Python worker could not be started: "
                + (pid == null ? "its daemon has ended. See the executor's standard error." : pid));
      }
      return new Worker(socket.accept(), pid);
    }
  }

  /** Takes back a worker that has finished its task. */
  void release(Worker worker) throws IOException {
    if (interpreter.reuse()) {
      idle.push(worker);
    } else {
      kill(worker);
    }
  }

  /** Ends a worker and its children. Returns how it ended, which it may have done already. */
  String kill(Worker worker) throws IOException {
    String ending = ask("end " + worker.pid());
    worker.link().close();
    return ending != null ? ending : "the daemon that it was forked from has ended";
  }

  private synchronized @Nullable String ask(String command) {
    try {
      commands.write(command + "\n");
      commands.flush();
      return replies.readLine();
    } catch (IOException gone) {
      return null;
    }
  }
}
