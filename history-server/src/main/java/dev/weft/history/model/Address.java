package dev.weft.history.model;

import java.io.FileNotFoundException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the end of a path, {@code APP[/ATTEMPT]/...}, points at.
 *
 * @param attempts all of the application's, the latest first
 * @param named the one that the path names, if it names one
 * @param rest the segments that follow
 */
public record Address(List<Attempt> attempts, @Nullable Attempt named, List<String> rest) {
  /** Throws if there is no such application or attempt. */
  public static Address resolve(Archive archive, List<String> path) throws FileNotFoundException {
    List<Attempt> attempts = archive.attempts(path.get(0));
    if (attempts.isEmpty()) {
      throw new FileNotFoundException(
          "There is no application "
              + path.get(0)
              + "."
              + (archive.logDirectory() == null
                  ? ""
                  : " To be listed, it must run with spark.eventLog.enabled, and spark.eventLog.dir set to "
                      + archive.logDirectory()
                      + "."));
    }
    String word = path.size() > 1 ? path.get(1) : "";
    Attempt named =
        attempts.stream()
            .filter(attempt -> word.equals(attempt.attemptId()))
            .findFirst()
            .orElse(null);
    if (named == null && word.matches("[0-9]+")) {
      // YARN's link names an attempt even in client mode, where the log has none.
      if (attempts.get(0).attemptId() != null || !word.equals("1")) {
        throw new FileNotFoundException(
            "Application " + path.get(0) + " has no attempt " + word + ".");
      }
      named = attempts.get(0);
    }
    return new Address(attempts, named, path.subList(named == null ? 1 : 2, path.size()));
  }

  /** The one that is named, or else the latest. */
  public Attempt attempt() {
    return named != null ? named : attempts.get(0);
  }
}
