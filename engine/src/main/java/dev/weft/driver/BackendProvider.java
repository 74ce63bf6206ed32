package dev.weft.driver;

import dev.weft.conf.Settings;

/** Found with {@link java.util.ServiceLoader}, and only for masters other than local ones. */
public interface BackendProvider {
  boolean accepts(String master);

  /** Checks the settings, and starts nothing. */
  Backend create(Settings settings, ClassLoader applicationLoader);
}
