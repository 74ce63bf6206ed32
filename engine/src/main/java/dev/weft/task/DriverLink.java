package dev.weft.task;

import java.util.concurrent.CompletableFuture;

/** An executor's way to its driver. The bytes are the engine's own; a transport only moves them. */
public interface DriverLink {
  /** Delivers in the order of the calls. Does not block. */
  void tell(byte[] report);

  /** Delivers after earlier reports. The future completes within the network timeout. */
  CompletableFuture<byte[]> ask(byte[] question);
}
