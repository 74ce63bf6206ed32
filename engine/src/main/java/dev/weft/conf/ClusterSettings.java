package dev.weft.conf;

/** Executors, the network and YARN. */
public final class ClusterSettings {
  private ClusterSettings() {}
}
