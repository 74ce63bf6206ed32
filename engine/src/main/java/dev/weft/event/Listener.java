package dev.weft.event;

import java.io.Closeable;
import java.io.IOException;

/** Gets every event of an application in order, on a thread of its own, and is then closed. */
public interface Listener extends Closeable {
  void onEvent(Event event) throws IOException;

  /** No more events are waiting: the moment to flush. */
  default void onIdle() throws IOException {}
}
