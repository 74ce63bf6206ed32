package dev.weft.event;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** Writes executors' addresses, which Spark's events carry where Weft's have only an id. */
final class AddressJson {
  private final JsonFields out;
  private final Map<String, Event.ExecutorAdded> executors = new HashMap<>();

  AddressJson(JsonFields out) {
    this.out = out;
  }

  void add(Event.ExecutorAdded executor) {
    executors.put(executor.executorId(), executor);
  }

  void remove(String executorId) {
    executors.remove(executorId);
  }

  JsonFields write(String key, String executorId) throws IOException {
    Event.ExecutorAdded known = executors.get(executorId);
    return known == null
        ? write(key, executorId, "unknown", 0)
        : write(key, executorId, known.host(), known.port());
  }

  JsonFields write(String key, String executorId, String host, int port) throws IOException {
    // Local mode has no port, but Spark's reader refuses 0.
    return out.object(key)
        .put("Executor ID", executorId)
        .put("Host", host)
        .put("Port", Math.max(1, port))
        .end();
  }
}
