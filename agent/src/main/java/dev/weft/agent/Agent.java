package dev.weft.agent;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Gives a JVM the class loaders that submit gives a driver: Weft with its libraries in one, and
 * below it the JVM's class path as the application. So Spark may stay on that class path, with its
 * own Kryo and Hadoop, and is never loaded.
 *
 * <p>Renaming classes as the usual loader defines them would instead run Weft on whatever versions
 * of its libraries the project has.
 */
public final class Agent {
  private static final String APPLICATION = "dev.weft.launch.AgentApplication";

  private Agent() {}

  public static void premain(String options, Instrumentation jvm)
      throws IOException, URISyntaxException, ReflectiveOperationException {
    Path self = Path.of(Agent.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path lib = self.toRealPath().resolveSibling("../lib").normalize();
    if (!Files.isDirectory(lib)) {
      refuse(self + " needs Weft's jars in " + lib + ". Use it where it lies in the tarball.");
    }
    if (System.getProperty("jdk.module.path") != null) {
      refuse(
          "Weft's agent needs the program on the class path, but this JVM has a module path."
              + " For Surefire, add -Dsurefire.useModulePath=false.");
    }
    if (ClassLoader.getSystemClassLoader().getParent() instanceof RuntimeLoader) {
      // The flag was given twice, as by both a build and the IDE that imported it.
      return;
    }
    RuntimeLoader runtime = new RuntimeLoader(jarsIn(lib), ClassLoader.getSystemClassLoader());
    URLClassLoader application =
        (URLClassLoader)
            runtime
                .loadClass(APPLICATION)
                .getMethod("load", Instrumentation.class, Path.class)
                .invoke(null, jvm, lib.getParent());
    runtime.serve(application);
    makeSystemLoader(application, jvm);
  }

  /** An exception from here would come with a crash report of the JVM's. */
  private static void refuse(String message) {
    System.err.println("error: " + message);
    System.exit(1);
  }

  private static URL[] jarsIn(Path directory) throws IOException {
    List<URL> jars = new ArrayList<>();
    try (Stream<Path> files = Files.list(directory)) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
        jars.add(jar.toUri().toURL());
      }
    }
    return jars.toArray(URL[]::new);
  }

  /**
   * Does what {@code -Djava.system.class.loader} does, which would be a second flag. The JVM looks
   * there for the main class, and test runners for the tests.
   */
  private static void makeSystemLoader(ClassLoader loader, Instrumentation jvm)
      throws ReflectiveOperationException {
    jvm.redefineModule(
        ClassLoader.class.getModule(),
        Set.of(),
        Map.of(),
        Map.of("java.lang", Set.of(Agent.class.getModule())),
        Set.of(),
        Map.of());
    MethodHandles.privateLookupIn(ClassLoader.class, MethodHandles.lookup())
        .findStaticVarHandle(ClassLoader.class, "scl", ClassLoader.class)
        .setVolatile(loader);
  }
}
