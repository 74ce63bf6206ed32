package dev.weft.launch;

import dev.weft.compat.ApplicationLoader;
import dev.weft.compat.ScalaSearch;
import dev.weft.compat.ScalaVersion;
import dev.weft.conf.AppSettings;
import dev.weft.conf.EngineSettings;
import dev.weft.conf.MonitoringSettings;
import dev.weft.conf.Settings;
import dev.weft.conf.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Chooses the jar with Scala's library and the Scala API that joins an application's jars. */
public final class ScalaChoice {
  private ScalaChoice() {}

  /**
   * None for an application that needs no Scala.
   *
   * @param application has the application's jars, and has loaded nothing from them
   * @param roots the classes from which the program starts, the main class first
   * @param directory gives the directory of the jars that Weft ships, if one is needed
   */
  public static Optional<Path> jarFor(
      ApplicationLoader application,
      List<String> roots,
      Settings settings,
      Supplier<Path> directory)
      throws IOException {
    String asked = settings.get(AppSettings.SCALA_VERSION);
    if (asked.equals("none")) {
      return Optional.empty();
    }
    if (!asked.equals("auto")) {
      return Optional.of(jarOf(ScalaVersion.labelled(asked), directory.get()));
    }
    List<String> all = new ArrayList<>(roots);
    all.addAll(settings.get(EngineSettings.KRYO_REGISTRATORS));
    all.addAll(settings.get(MonitoringSettings.EXTRA_LISTENERS));
    return ScalaSearch.versionFor(application, all, version -> jarOf(version, directory.get()))
        .map(version -> jarOf(version, directory.get()));
  }

  public static Path jarOf(ScalaVersion version, Path directory) {
    Path jar = directory.resolve("scala-api-" + version.label + ".jar");
    if (!Files.exists(jar)) {
      throw new UsageException(jar + " is missing. Unpack or build Weft again.");
    }
    return jar;
  }
}
