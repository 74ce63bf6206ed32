package dev.weft.submit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Loads the classes that a run will need, so that the JVM can put them in a class-data archive. */
public final class Rehearsal {
  private Rehearsal() {}

  public static void main(String[] words) throws IOException {
    new Submission(CommandLine.parse(List.of("--master", "local[2]")), Optional.empty())
        .prepareDriver();
  }
}
