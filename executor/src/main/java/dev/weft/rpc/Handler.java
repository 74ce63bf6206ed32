package dev.weft.rpc;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/**
 * One end of a conversation. Calls come in the order of arrival on a network thread, and must not
 * block. A call that throws closes the connection.
 */
public interface Handler {
  /** Takes a message that needs no answer. */
  default void told(Connection from, Message message) {
    throw unexpected(message);
  }

  /** Answers a request. If the future fails, the asker's does, with its message. */
  default CompletableFuture<Message> asked(Connection from, Message request) {
    throw unexpected(request);
  }

  /** The last call, made once, whichever side closed and why. */
  default void closed(Connection connection, IOException reason) {}

  static IllegalStateException unexpected(Message message) {
    return new IllegalStateException(
        "Did not expect a message of kind " + message.body().getKindCase());
  }
}
