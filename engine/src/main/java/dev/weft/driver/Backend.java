package dev.weft.driver;

import dev.weft.block.BlockClient;
import dev.weft.block.Location;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Supplies executors and carries messages to them.
 *
 * <p>The driver calls {@link #start}, then the others from any thread, and {@link #stop} last.
 */
public interface Backend {
  /**
   * Blocks until the application has its id and its first executors have registered, or a bounded
   * wait for them is over. If it throws, it has left nothing running.
   *
   * @param webUrl the address of the live pages, if they are on
   */
  Started start(DriverPort driver, @Nullable String webUrl);

  /** The name by which others reach this process. It may be asked before {@link #start}. */
  default String driverHost() {
    return "127.0.0.1";
  }

  /** The cores of all executors, or of those asked for. */
  int defaultParallelism();

  /** Hands bytes to an executor's worker, in order. Never blocks; drops them if it is gone. */
  void send(String executorId, byte[] commands);

  /** Reaches the executors' blocks. */
  BlockClient peers();

  /** Ends the executors within a bounded time. */
  void stop(int exitCode);

  /**
   * The application as its cluster knows it.
   *
   * @param driver where executors reach the driver's blocks
   */
  record Started(
      String applicationId,
      @Nullable String attemptId,
      Location driver,
      Map<String, String> driverLogUrls) {}
}
