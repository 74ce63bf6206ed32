package dev.weft.history.model;

import dev.weft.conf.MonitoringSettings;
import dev.weft.conf.Setting;
import dev.weft.conf.Settings;

/** How much of an application is kept. Beyond these numbers, the oldest that has ended goes. */
public record Retention(int jobs, int stages, int tasks, int deadExecutors) {
  /** For a driver, whose heap belongs to the program. */
  public static Retention live(Settings settings) {
    return new Retention(
        settings.get(MonitoringSettings.RETAINED_JOBS),
        settings.get(MonitoringSettings.RETAINED_STAGES),
        settings.get(MonitoringSettings.RETAINED_TASKS),
        settings.get(MonitoringSettings.RETAINED_EXECUTORS));
  }

  public static Retention history(Settings settings) {
    return new Retention(
        orElse(settings, MonitoringSettings.RETAINED_JOBS, 20_000),
        orElse(settings, MonitoringSettings.RETAINED_STAGES, 20_000),
        orElse(settings, MonitoringSettings.RETAINED_TASKS, 1_000_000),
        orElse(settings, MonitoringSettings.RETAINED_EXECUTORS, 20_000));
  }

  private static int orElse(Settings settings, Setting<Integer> setting, int roomier) {
    return settings.isSet(setting) ? settings.get(setting) : roomier;
  }
}
