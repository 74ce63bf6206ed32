package dev.weft.submit;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the word that a user probably meant. */
final class Spelling {
  private static final int MOST_EDITS = 2;

  private Spelling() {}

  /** A sentence, with a leading space, if one of the known words is close. */
  static Optional<String> suggestion(String typed, List<String> known) {
    return known.stream()
        .min(Comparator.comparingInt(word -> distance(typed, word)))
        .filter(word -> distance(typed, word) <= MOST_EDITS)
        .map(word -> " Did you mean " + word + "?");
  }

  /** Levenshtein's distance, without regard to case. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replaced = diagonal + (from.regionMatches(true, i, to, j, 1) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, Math.min(row[j], row[j + 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
