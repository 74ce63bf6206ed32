package dev.weft.conf;

/** Scheduling, memory and serialization. */
public final class EngineSettings {
  private EngineSettings() {}
}
