package dev.weft.python;

/** A failure in a Python worker. The message is Python's traceback, or how the process ended. */
final class PythonException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  PythonException(String message) {
    // Java's frames would only show the engine waiting for the worker.
    super(message, null, true, false);
  }
}
