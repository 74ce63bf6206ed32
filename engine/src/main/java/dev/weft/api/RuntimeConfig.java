package dev.weft.api;

import static java.util.Objects.requireNonNull;

import dev.weft.conf.SettingWarnings;
import dev.weft.core.Internal;
import dev.weft.core.Option;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A session's settings: the application's, and what the program has set since. Changes are for the
 * program to read back, and do not reach the running context. Thread-safe.
 */
public final class RuntimeConfig {
  private final Map<String, String> entries;

  RuntimeConfig(Map<String, String> initial) {
    entries = new ConcurrentHashMap<>(initial);
  }

  public void set(String key, String value) {
    String before =
        entries.put(
            requireNonNull(key, "null key"), requireNonNull(value, "null value for " + key));
    if (!value.equals(before)) {
      SettingWarnings.ofLateChange(key, value)
          .ifPresent(warning -> LoggerFactory.getLogger(RuntimeConfig.class).warn("{}", warning));
    }
  }

  public void set(String key, boolean value) {
    set(key, String.valueOf(value));
  }

  public void set(String key, long value) {
    set(key, String.valueOf(value));
  }

  public void unset(String key) {
    entries.remove(key);
  }

  /** Throws {@link NoSuchElementException} if the key is not set. */
  public String get(String key) {
    String value = entries.get(key);
    if (value == null) {
      throw new NoSuchElementException(
          key + " is not set, and Weft has none of SQL's defaults. Use get(key, default).");
    }
    return value;
  }

  public @Nullable String get(String key, @Nullable String byDefault) {
    return entries.getOrDefault(key, byDefault);
  }

  public Option<String> getOption(String key) {
    return Option.apply(entries.get(key));
  }

  @Internal
  public Map<String, String> entries() {
    return Map.copyOf(entries);
  }

  public boolean contains(String key) {
    return entries.containsKey(key);
  }
}
