package dev.weft.io;

import dev.weft.core.UsageException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Finds a CSV file's separator from its first rows. */
final class CsvDialect {
  static final int SAMPLE_SIZE = 64 << 10;

  private static final List<Character> CANDIDATES = List.of(',', ';', '\t', '|');
  private static final Pattern EXCEL_HINT = Pattern.compile("sep=(.)[\r\n]");

  private CsvDialect() {}

  static CSVFormat format(char separator, char quote) {
    return CSVFormat.RFC4180.builder().setDelimiter(separator).setQuote(quote).get();
  }

  static boolean isBlank(List<String> fields) {
    for (String field : fields) {
      if (!field.isBlank()) {
        return false;
      }
    }
    return true;
  }

  /** The start of the text, which stays unread. */
  static String sample(BufferedReader text) throws IOException {
    char[] chars = new char[SAMPLE_SIZE];
    int length = 0;
    text.mark(SAMPLE_SIZE + 1);
    while (length < SAMPLE_SIZE) {
      int count = text.read(chars, length, SAMPLE_SIZE - length);
      if (count < 0) {
        break;
      }
      length += count;
    }
    text.reset();
    String sample = new String(chars, 0, length);
    int lastLineEnd = Math.max(sample.lastIndexOf('\n'), sample.lastIndexOf('\r'));
    return length == SAMPLE_SIZE && lastLineEnd > 0 ? sample.substring(0, lastLineEnd) : sample;
  }

  /** The separator that a first line such as {@code sep=;} names. */
  static @Nullable Character declaredSeparator(String sample) {
    Matcher hint = EXCEL_HINT.matcher(sample);
    return hint.lookingAt() ? Character.valueOf(hint.group(1).charAt(0)) : null;
  }

  /** The candidate that cuts the most rows into the same number of fields. A tie is an error. */
  static char detect(String sample, char quote, String path) throws IOException {
    List<Character> best = new ArrayList<>();
    int bestScore = 1;
    for (char candidate : CANDIDATES) {
      int score = candidate == quote ? 0 : agreeingRows(sample, format(candidate, quote));
      if (score > bestScore) {
        best.clear();
        bestScore = score;
      }
      if (score == bestScore) {
        best.add(candidate);
      }
    }
    if (best.size() > 1) {
      throw new UsageException(
          "The separator of %s could be '%s' or '%s'. Give it with CsvOptions.withSeparator."
              .formatted(path, best.get(0), best.get(1))
              .replace("\t", "\\t"));
    }
    return best.isEmpty() ? ',' : best.get(0);
  }

  /** How many rows have the commonest width above one; none if most rows have a single field. */
  private static int agreeingRows(String sample, CSVFormat format) throws IOException {
    Map<Integer, Integer> rowsByWidth = new HashMap<>();
    try (CSVParser parser = CSVParser.parse(sample, format)) {
      for (CSVRecord row : parser) {
        if (!isBlank(Arrays.asList(row.values()))) {
          rowsByWidth.merge(row.size(), 1, Integer::sum);
        }
      }
    } catch (UncheckedIOException e) {
      // The candidate is wrong, or the sample ends inside quotes. The rows so far tell which.
      return score(rowsByWidth);
    }
    return score(rowsByWidth);
  }

  private static int score(Map<Integer, Integer> rowsByWidth) {
    int uncut = Objects.requireNonNullElse(rowsByWidth.remove(1), 0);
    int agreeing = rowsByWidth.values().stream().max(Integer::compare).orElse(0);
    return agreeing >= uncut ? agreeing : 0;
  }
}
