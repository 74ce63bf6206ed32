package dev.weft.shuffle;

import dev.weft.event.TaskEnd;
import org.jspecify.annotations.Nullable;

/** A map output cannot be read. */
public final class FetchFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final TaskEnd.FetchFailed end;

  FetchFailedException(TaskEnd.FetchFailed end, @Nullable Throwable cause) {
    super(end.message(), cause);
    this.end = end;
  }

  public TaskEnd.FetchFailed end() {
    return end;
  }
}
