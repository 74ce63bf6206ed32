package dev.weft.submit;

import dev.weft.compat.ClassFiles;
import dev.weft.compat.MissingApi;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** What {@code submit --check} prints. */
final class CheckReport {
  private CheckReport() {}

  /** Says whether Weft has all that the jars use. */
  static boolean print(Submission submission) throws IOException {
    List<Path> jars = submission.localJars();
    submission.addScalaFor(ClassFiles.namesIn(jars.isEmpty() ? jars : jars.subList(0, 1)));
    MissingApi found = MissingApi.in(jars, submission.localJars());
    found
        .users()
        .forEach(
            (missing, users) -> {
              System.out.println(missing);
              users.forEach(user -> System.out.println("    used by " + user));
            });
    String checked = "Classes checked: " + found.classesChecked() + ". ";
    if (found.users().isEmpty()) {
      System.out.println(checked + "Weft has all that they use of Spark and Scala.");
      return true;
    }
    System.out.println(
        "\n"
            + checked
            + "Weft lacks "
            + found.users().size()
            + " of the classes and members that they use. A program fails only if it reaches one."
            + "\ndocs/spark-compatibility.md says what to use instead.");
    return false;
  }
}
