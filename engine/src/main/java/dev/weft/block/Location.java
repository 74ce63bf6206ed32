package dev.weft.block;

import java.io.Serializable;

/** A process that serves blocks: an executor, or the driver. */
public record Location(String executorId, String host, int port) implements Serializable {
  /** The id of the driver, which is also the only executor in local mode. */
  public static final String DRIVER = "driver";
}
