package dev.weft.conf;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers, sizes and times as Spark's settings spell them. */
public final class Values {
  private static final Pattern QUANTITY = Pattern.compile("([0-9]{1,18}) *([a-z]*)");
  private static final String SIZE_PREFIXES = "kmgtp";

  private Values() {}

  public static List<String> list(String text) {
    List<String> items = new ArrayList<>();
    for (String item : text.split(",", -1)) {
      if (!item.isBlank()) {
        items.add(item.strip());
      }
    }
    return items;
  }

  public static boolean flag(String text) {
    return choice(text, List.of("true", "false")).equals("true");
  }

  public static String choice(String text, List<String> choices) {
    String word = normalized(text);
    if (!choices.contains(word)) {
      throw new IllegalArgumentException("it must be one of: " + String.join(", ", choices));
    }
    return word;
  }

  public static int integer(String text, int least) {
    NumberFormatException cause = null;
    try {
      int value = Integer.parseInt(text.strip());
      if (value >= least) {
        return value;
      }
    } catch (NumberFormatException e) {
      cause = e;
    }
    throw new IllegalArgumentException("it must be a whole number, at least " + least, cause);
  }

  public static double number(String text, double least, double most) {
    NumberFormatException cause = null;
    try {
      double value = Double.parseDouble(text);
      if (value >= least && value <= most) {
        return value;
      }
    } catch (NumberFormatException e) {
      cause = e;
    }
    throw new IllegalArgumentException("it must be a number from " + least + " to " + most, cause);
  }

  public static long size(String text, long bareUnit) {
    Matcher quantity = QUANTITY.matcher(normalized(text));
    if (quantity.matches()) {
      long unit = sizeUnit(quantity.group(2), bareUnit);
      long count = Long.parseLong(quantity.group(1));
      if (unit > 0 && count <= Long.MAX_VALUE / unit) {
        return count * unit;
      }
    }
    throw new IllegalArgumentException(
        "it must be a whole number and a unit (b, k, m, g or t), such as 512m or 4g");
  }

  private static long sizeUnit(String suffix, long bareUnit) {
    if (suffix.isEmpty()) {
      return bareUnit;
    }
    if (suffix.equals("b")) {
      return 1;
    }
    int power = SIZE_PREFIXES.indexOf(suffix.charAt(0)) + 1;
    boolean known = power > 0 && List.of("", "b", "ib").contains(suffix.substring(1));
    return known ? 1L << (10 * power) : 0;
  }

  public static Duration duration(String text, TimeUnit bareUnit) {
    Matcher quantity = QUANTITY.matcher(normalized(text));
    TimeUnit unit =
        switch (quantity.matches() ? quantity.group(2) : "?") {
          case "" -> bareUnit;
          case "us" -> TimeUnit.MICROSECONDS;
          case "ms" -> TimeUnit.MILLISECONDS;
          case "s" -> TimeUnit.SECONDS;
          case "m", "min" -> TimeUnit.MINUTES;
          case "h" -> TimeUnit.HOURS;
          case "d" -> TimeUnit.DAYS;
          default ->
              throw new IllegalArgumentException(
                  "it must be a whole number and a unit (ms, s, min, h or d), such as 30s");
        };
    return Duration.ofNanos(unit.toNanos(Long.parseLong(quantity.group(1))));
  }

  private static String normalized(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }
}
