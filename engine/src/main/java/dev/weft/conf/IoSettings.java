package dev.weft.conf;

/** Reading and writing files. */
public final class IoSettings {
  private IoSettings() {}
}
