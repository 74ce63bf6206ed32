package dev.weft.driver;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a thread has set for its jobs. Threads start with a copy of their creator's. */
public final class LocalProperties {
  public static final String CALL_SITE = "callSite.short";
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
}
