package dev.weft.conf;

/** Event logs, the live pages and the history server. */
public final class MonitoringSettings {
  private MonitoringSettings() {}
}
