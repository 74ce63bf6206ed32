package dev.weft.rpc;

import dev.weft.conf.NetworkSettings;
import java.io.IOException;
import java.time.Duration;

/** The peer's connection is open, but not even heartbeats come from it. */
public final class SilenceException extends IOException {
  private static final long serialVersionUID = 1L;

  SilenceException(Duration timeout) {
    super("no heartbeat for " + timeout.toSeconds() + " s (" + NetworkSettings.TIMEOUT.key() + ")");
  }
}
