package dev.weft.driver;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What a thread has set for its jobs. Threads start with a copy of their creator's. */
public final class LocalProperties {
  public static final String CALL_SITE = "callSite.short";
  public static final String CALL_STACK = "callSite.long";
  public static final String DESCRIPTION = "spark.job.description";
  public static final String GROUP = "spark.jobGroup.id";
  public static final String INTERRUPT = "spark.job.interruptOnCancel";
  public static final String TAGS = "spark.job.tags";

  /** The maps never change, so they can be shared. */
  @SuppressWarnings("ThreadLocalUsage") // One for each application.
  private final InheritableThreadLocal<Map<String, String>> current =
      new InheritableThreadLocal<>() {
        @Override
        protected Map<String, String> initialValue() {
          return Map.of();
        }
      };

  public Map<String, String> get() {
    return current.get();
  }

  /** Null removes the property. */
  public void set(String key, @Nullable String value) {
    Map<String, String> changed = new HashMap<>(get());
    changed.compute(key, (same, old) -> value);
    current.set(Map.copyOf(changed));
  }

  public void addTag(String tag) {
    changeTags(tag, Set::add);
  }

  public void removeTag(String tag) {
    changeTags(tag, Set::remove);
  }

  private void changeTags(@Nullable String tag, BiConsumer<Set<String>, String> change) {
    if (tag == null || tag.isEmpty() || tag.contains(",")) {
      throw new IllegalArgumentException("Spark job tag cannot be null or empty, or contain ','.");
    }
    Set<String> tags = tagsIn(get());
    change.accept(tags, tag);
    set(TAGS, tags.isEmpty() ? null : String.join(",", tags));
  }

  public static Set<String> tagsIn(Map<String, String> properties) {
    String tags = properties.get(TAGS);
    return tags == null ? new TreeSet<>() : new TreeSet<>(Arrays.asList(tags.split(",")));
  }
}
