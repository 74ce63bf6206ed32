package dev.weft.history.pages;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An HTML or SVG element. Everything put into it is escaped unless it is itself an element, and
 * there is no way to add raw markup: that is how users' text stays text.
 */
final class Html {
  private static final Set<String> VOID = Set.of("meta", "link", "input");

  private final String name;
  private final Map<String, String> attributes = new LinkedHashMap<>(4);
  private final List<Object> children = new ArrayList<>();

  private Html(String name) {
    this.name = name;
  }

  /** The selector is a tag's name and its classes: {@code td.number}. */
  static Html tag(String selector, @Nullable Object... children) {
    int dot = selector.indexOf('.');
    Html element = new Html(dot < 0 ? selector : selector.substring(0, dot));
    if (dot >= 0) {
      element.with("class", selector.substring(dot + 1).replace('.', ' '));
    }
    return element.add(children);
  }

  static Html link(String href, @Nullable Object... children) {
    return tag("a", children).with("href", href);
  }

  /** Sets an attribute, unless the value is null. */
  Html with(String attribute, @Nullable Object value) {
    if (value != null) {
      attributes.put(
          attribute,
          value instanceof Double number
              ? Double.toString(Math.round(number * 100) / 100.0)
              : value.toString());
    }
    return this;
  }

  /** Appends elements, collections of them, and anything else as text. Nulls are skipped. */
  Html add(@Nullable Object... more) {
    for (Object child : more) {
      if (child instanceof Collection<?> several) {
        add(several.toArray());
      } else if (child != null) {
        children.add(child instanceof Html ? child : child.toString());
      }
    }
    return this;
  }

  String toDocument() {
    StringBuilder out = new StringBuilder("<!doctype html>\n");
    writeTo(out);
    return out.toString();
  }

  private void writeTo(StringBuilder out) {
    out.append('<').append(name);
    attributes.forEach(
        (attribute, value) ->
            escape(value, out.append(' ').append(attribute).append("=\"")).append('"'));
    out.append('>');
    for (Object child : children) {
      if (child instanceof Html element) {
        element.writeTo(out);
      } else {
        escape((String) child, out);
      }
    }
    if (!VOID.contains(name)) {
      out.append("</").append(name).append('>');
    }
  }

  private static StringBuilder escape(String text, StringBuilder out) {
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      switch (next) {
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '&' -> out.append("&amp;");
        case '"' -> out.append("&quot;");
        default -> out.append(next);
      }
    }
    return out;
  }
}
