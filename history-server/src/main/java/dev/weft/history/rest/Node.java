package dev.weft.history.rest;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object under construction. Fields whose value is null are left out, as Spark does. */
final class Node {
  static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSS'GMT'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final Map<String, Object> fields = new LinkedHashMap<>();

  Node put(String name, @Nullable Object value) {
    if (value != null) {
      fields.put(name, value);
    }
    return this;
  }

  /** Leaves out a time of 0. */
  Node time(String name, long millis) {
    return put(name, millis == 0 ? null : TIME.format(Instant.ofEpochMilli(millis)));
  }

  /** The object in a field, which is added if it is missing. */
  Node child(String name) {
    return (Node) fields.computeIfAbsent(name, missing -> new Node());
  }

  @JsonValue
  Map<String, Object> fields() {
    return fields;
  }
}
