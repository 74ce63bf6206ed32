package dev.weft.cluster;

import com.google.protobuf.ByteString;
import dev.weft.block.Location;
import dev.weft.driver.Backend;
import dev.weft.rpc.Connection;
import dev.weft.rpc.Handler;
import dev.weft.rpc.Wire.Demand;
import dev.weft.rpc.Wire.ExecutorEnd;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Starts executor processes, keeps their number, and says why one has ended.
 *
 * <p>{@link #start} comes first and {@link #stop} last, also if starting failed. The calls between
 * come from any thread and do not block.
 */
public interface Fleet {
  /** The name by which executors reach this process, unless a setting gives one. */
  String driverHost();

  /** Blocks until the application has its id. It starts no executor before one is wanted. */
  Backend.Started start(Location driver, @Nullable String webUrl, Events events) throws IOException;

  /** Keeps at least this many executors, replacing those that end. It never ends one for this. */
  void want(Demand demand);

  /** Ends an executor by force. No event follows. */
  void release(String executorId);

  /** Takes the connection of an ApplicationMaster that works for this fleet, and its messages. */
  default Handler attach(Connection master) {
    throw new IllegalStateException("This driver has no ApplicationMaster elsewhere");
  }

  /**
   * Ends whatever is left, within a bounded time.
   *
   * @param hangUp closes the driver's port; to be run once the fleet has said its last word
   */
  void stop(int exitCode, Runnable hangUp);

  /** What a fleet reports of its executors, from any thread. No call blocks. */
  interface ExecutorEvents {
    /** The executor should register soon. */
    void launched(String executorId);

    void ended(ExecutorEnd end);

    /** There will be no more executors. */
    void failed(String reason);
  }

  /** All that a fleet reports. */
  interface Events extends ExecutorEvents {

    /** Fresh delegation tokens for every executor, present and future. */
    void renewed(ByteString tokens);
  }

  static ExecutorEnd end(String executorId, ExecutorEnd.Cause cause, String reason) {
    return ExecutorEnd.newBuilder()
        .setExecutorId(executorId)
        .setCause(cause)
        .setReason(reason)
        .build();
  }
}
