package dev.weft.conf;

import java.util.ArrayList;
import java.util.List;

/** Splits text into words by a shell's rules for quotes and backslashes. Expands nothing. */
final class ShellWords {
  private static final char UNQUOTED = 0;

  private ShellWords() {}

  static List<String> split(String text) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    char quote = UNQUOTED;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\\' && i + 1 < text.length() && escapes(quote, text.charAt(i + 1))) {
        word.append(text.charAt(++i));
      } else if (quote != UNQUOTED && c == quote) {
        quote = UNQUOTED;
      } else if (quote == UNQUOTED && (c == '\'' || c == '"')) {
        quote = c;
      } else if (quote == UNQUOTED && Character.isWhitespace(c)) {
        endWord(word, words);
      } else {
        word.append(c);
      }
    }
    if (quote != UNQUOTED) {
      throw new IllegalArgumentException("its " + quote + " is never closed");
    }
    endWord(word, words);
    return words;
  }

  private static boolean escapes(char quote, char next) {
    return quote == UNQUOTED || (quote == '"' && "\"\\$`".indexOf(next) >= 0);
  }

  private static void endWord(StringBuilder word, List<String> words) {
    if (!word.isEmpty()) {
      words.add(word.toString());
      word.setLength(0);
    }
  }
}
