package dev.weft.yarn;

import dev.weft.conf.Settings;
import dev.weft.driver.Backend;
import dev.weft.driver.BackendProvider;

/** The master {@code yarn}, for a driver that runs inside the ApplicationMaster. */
public final class HostedDriverProvider implements BackendProvider {
  /** Whether this process is an ApplicationMaster in cluster mode. */
  public static boolean isHosted() {
    return DriverHost.current().isPresent();
  }

  @Override
  public boolean accepts(String master) {
    return master.equals("yarn") && isHosted();
  }

  @Override
  public Backend create(Settings settings, ClassLoader applicationLoader) {
    return DriverHost.current().orElseThrow().backend(settings);
  }
}
