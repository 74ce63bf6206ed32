package dev.weft.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The test's side of {@code jobs.Gate}. */
record Gate(Path directory) {
  static Gate create() throws IOException {
    return new Gate(Files.createTempDirectory(Weft.WORK, "gate-"));
  }

  /** Waits until a process of the command's application is held, and returns its id. */
  long held(Command command) throws IOException {
    command.until(this::isHeld);
    return Long.parseLong(Files.readString(directory.resolve("held")));
  }

  boolean isHeld() {
    return Files.exists(directory.resolve("held"));
  }

  void open() throws IOException {
    Files.createFile(directory.resolve("go"));
  }

  @Override
  public String toString() {
    return directory.toString();
  }
}
