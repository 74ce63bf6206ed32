package dev.weft.driver;

import dev.weft.event.Listener;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Starts the listeners that an application's settings ask for. */
final class Monitoring {
  private final JobStatuses statuses = new JobStatuses();

  JobStatuses statuses() {
    return statuses;
  }

  /** The address of the live pages, if they are on. */
  @Nullable String webUrl() {
    return null;
  }

  /** Called once the application has its id. */
  List<Listener> listeners() {
    return List.of(statuses);
  }
}
