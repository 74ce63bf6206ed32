package dev.weft.event;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** What one stage's tasks have added to the named accumulators. */
public final class AccumulatorTotals {
  private static final Pattern NUMBER =
      Pattern.compile("-?[0-9]{1,40}(\\.[0-9]{1,40})?(E-?[0-9]{1,3})?");

  /** An accumulator's sum if it is numeric, and else its latest update. */
  public record Total(long id, String name, String value) {}

  private final Map<Long, Total> totals = new TreeMap<>();

  /** Returns the new total. */
  public String add(Event.AccumulatorChange change) {
    Total before = totals.get(change.id());
    String value = change.update();
    if (before != null
        && NUMBER.matcher(before.value()).matches()
        && NUMBER.matcher(value).matches()) {
      value =
          isWhole(before.value()) && isWhole(value)
              ? new BigInteger(before.value()).add(new BigInteger(value)).toString()
              : Double.toString(Double.parseDouble(before.value()) + Double.parseDouble(value));
    }
    totals.put(change.id(), new Total(change.id(), change.name(), value));
    return value;
  }

  public List<Total> all() {
    return List.copyOf(totals.values());
  }

  private static boolean isWhole(String number) {
    return number.indexOf('.') < 0 && number.indexOf('E') < 0;
  }
}
