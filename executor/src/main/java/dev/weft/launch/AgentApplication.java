package dev.weft.launch;

import dev.weft.compat.ApplicationLoader;
import dev.weft.compat.ClassFiles;
import dev.weft.conf.Settings;
import dev.weft.core.SparkConf;
import dev.weft.logging.Logging;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.jar.Attributes;
import java.util.jar.JarFile;

/** The part of {@code dev.weft.agent.Agent} that needs Weft's classes. */
public final class AgentApplication {
  private static final String LOGGING = "log4j.configuration";

  private AgentApplication() {}

  /** Makes this JVM's class path an application, and gives it what a driver's JVM starts with. */
  public static ApplicationLoader load(Instrumentation jvm, Path home) throws IOException {
    ClassLoader weft = AgentApplication.class.getClassLoader();
    ApplicationLoader application = new ApplicationLoader(ClassPaths.ofThisJvm(), weft);
    addScala(application, home);
    Set<Module> users = Set.of(weft.getUnnamedModule(), application.getUnnamedModule());
    for (JvmOptions.Opening opening : JvmOptions.openings()) {
      Map<String, Set<Module>> opens = Map.of(opening.packageName(), users);
      jvm.redefineModule(opening.module(), Set.of(), Map.of(), opens, Set.of(), Map.of());
    }
    if (System.getProperty(LOGGING) == null
        && application.findResource("log4j.properties") == null
        && application.findResource("log4j.xml") == null) {
      System.setProperty(LOGGING, JvmOptions.DEFAULT_LOGGING);
    }
    // Both Log4js look there for classes, and would find Spark's copies in the JVM's own loader.
    Thread.currentThread().setContextClassLoader(application);
    startLogging(ClassPaths.directoriesOf(application));
    return application;
  }

  /** The main class may be a test runner, so the search also starts from all that is compiled. */
  private static void addScala(ApplicationLoader application, Path home) throws IOException {
    List<String> roots = ClassFiles.namesIn(ClassPaths.directoriesOf(application));
    roots.addAll(mainClassAndArguments());
    Settings settings = new Settings(new SparkConf().getAllAsJavaMap());
    ScalaChoice.jarFor(application, roots, settings, () -> home.resolve("scala"))
        .ifPresent(application::add);
  }

  /** A runner's arguments may name the classes that it is to run. */
  private static List<String> mainClassAndArguments() throws IOException {
    List<String> words =
        new ArrayList<>(List.of(System.getProperty("sun.java.command", "").split(" ")));
    String classPath = System.getProperty("java.class.path");
    if (classPath.endsWith(".jar")
        && System.getProperty("sun.java.command", "").startsWith(classPath)) {
      try (JarFile jar = new JarFile(classPath)) {
        words.set(0, jar.getManifest().getMainAttributes().getValue(Attributes.Name.MAIN_CLASS));
      }
    }
    return words.stream().filter(word -> word.matches("[\\w.$]+")).toList();
  }

  /**
   * A console appender keeps the stream that it finds, but a test runner has yet to replace those.
   * Surefire takes what is written to the original for a corruption of its own messages.
   */
  private static void startLogging(List<Path> directories) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    System.setOut(new Following(out, () -> System.out));
    System.setErr(new Following(err, () -> System.err));
    try {
      Logging.start(directories);
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
  }

  /** Writes to whichever stream is the standard one at the time. */
  private static final class Following extends PrintStream {
    private final PrintStream original;
    private final Supplier<PrintStream> standard;

    Following(PrintStream original, Supplier<PrintStream> standard) {
      super(original, true);
      this.original = original;
      this.standard = standard;
    }

    private PrintStream target() {
      PrintStream now = standard.get();
      return now instanceof Following ? original : now;
    }

    @Override
    public void write(int value) {
      target().write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      target().write(bytes, offset, length);
    }

    @Override
    public void flush() {
      target().flush();
    }
  }
}
