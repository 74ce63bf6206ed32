package dev.weft.compat;

import dev.weft.conf.UsageException;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/**
 * Finds out whether an application needs Scala, and which, before any of its classes is loaded.
 *
 * <p>Reading a whole fat jar would take seconds, and would find the Scala that comes with a bundled
 * Spark. So it follows references from the main class: through the application's own packages,
 * through classes that have to do with Spark, and one step into other libraries.
 */
public final class ScalaSearch {
  /** Once the version is known, the search only looks for a second one. */
  private static final int READ_AFTER_FINDING = 200;

  private static final String JACKSONS_MODULE = "com/fasterxml/jackson/databind/Module";

  private record Found(@Nullable ScalaVersion version, ClassReferences references) {}

  private final ApplicationLoader loader;
  private final Renamer renamer;
  private final Members members;
  private final Deque<String> pending = new ArrayDeque<>();
  private final Set<String> seen = new HashSet<>();
  private final Set<String> families = new HashSet<>();
  private final Set<String> lackingTypes = new LinkedHashSet<>();
  private final Set<ClassReferences.Member> lackingMembers = new LinkedHashSet<>();
  private final boolean followsAll;
  private @Nullable ScalaVersion version;
  private String witness = "";

  private ScalaSearch(ApplicationLoader loader) {
    this.loader = loader;
    renamer = loader.rewriter().renamer();
    members = loader.rewriter().members();
    boolean hasScalaJar = false;
    for (URL jar : loader.getURLs()) {
      String name = jar.getPath().substring(jar.getPath().lastIndexOf('/') + 1);
      hasScalaJar |= name.contains("_2.1") && !name.startsWith("spark-");
    }
    followsAll = hasScalaJar;
  }

  /**
   * The version that the application needs, if any.
   *
   * @param loader has the application's jars
   * @param roots binary names, the main class's first; those that name no class are skipped
   * @param runtimes gives the jar that Weft ships for a version
   * @throws UsageException if the main class is Scala's, and cannot run
   */
  public static Optional<ScalaVersion> versionFor(
      ApplicationLoader loader, Collection<String> roots, Function<ScalaVersion, Path> runtimes)
      throws IOException {
    ScalaSearch search = new ScalaSearch(loader);
    for (String root : roots) {
      search.addRoot(root.replace('.', '/'));
    }
    search.run();
    return Optional.ofNullable(search.version != null ? search.version : search.bestFit(runtimes));
  }

  private void addRoot(String type) {
    if (!renamer.isForeign(type)) {
      families.add(familyOf(type));
      add(type);
    }
  }

  private void add(String type) {
    if (!type.startsWith("java/") && seen.add(type)) {
      pending.add(type);
    }
  }

  /** The first two parts of a package's name, which commonly name an organisation. */
  private static String familyOf(String type) {
    int end = type.lastIndexOf('/');
    int parts = type.startsWith("org/apache/") ? 3 : 2;
    for (int at = type.indexOf('/'); at >= 0 && at < end; at = type.indexOf('/', at + 1)) {
      end = --parts == 0 ? at : end;
    }
    return type.substring(0, Math.max(0, end));
  }

  private void run() throws IOException {
    int left = READ_AFTER_FINDING;
    boolean isMain = true;
    boolean isScalaProgram = false;
    for (String type = pending.poll(); type != null && left > 0; type = pending.poll()) {
      Found found = read(type);
      if (found != null) {
        isScalaProgram |= isMain && found.version() != null;
        note(type, found.version(), isScalaProgram);
        visit(type, found.references());
        left -= version == null ? 0 : 1;
      }
      isMain = false;
    }
  }

  private @Nullable Found read(String type) {
    byte[] classFile = type.startsWith("org/apache/hadoop/") ? null : loader.classFile(type);
    if (classFile == null) {
      return null;
    }
    try {
      ClassReader reader = new ClassReader(classFile);
      return new Found(ScalaVersion.of(reader), new ClassReferences(reader));
    } catch (IllegalArgumentException | IndexOutOfBoundsException reportedWhenLoaded) {
      return null;
    }
  }

  /** A Java program may never reach the class, so there the loader does the refusing. */
  private void note(String type, @Nullable ScalaVersion own, boolean refuses) {
    if (own == null || own == version) {
      return;
    }
    if (version == null && own.isShipped()) {
      version = own;
      witness = type.replace('/', '.');
    } else if (refuses) {
      throw new UsageException(own.refusal(type.replace('/', '.'), version, witness + " by"));
    }
  }

  private void visit(String type, ClassReferences references) throws IOException {
    boolean usesSpark = false;
    for (String used : references.types) {
      usesSpark |= used.startsWith("org/apache/spark/");
      if (renamer.isMissing(used)) {
        lackingTypes.add(used);
      }
    }
    for (ClassReferences.Member member : references.members) {
      if (version == null && lacks(member)) {
        lackingMembers.add(member);
      } else if (member.name().equals("findAndRegisterModules")
          || member.name().equals("findModules")) {
        loader.providersOf(JACKSONS_MODULE).forEach(this::add);
      }
    }
    if (usesSpark) {
      families.add(familyOf(type));
    }
    if (followsAll || families.contains(familyOf(type))) {
      follow(references);
    }
  }

  private boolean lacks(ClassReferences.Member member) {
    return renamer.isForeign(member.owner())
        && !UseGuard.isRegister(member.name(), member.descriptor())
        && !members.has(
            renamer.map(member.owner()), member.name(), renamer.mapDesc(member.descriptor()));
  }

  private void follow(ClassReferences references) throws IOException {
    boolean loadsByName = false;
    for (ClassReferences.Member member : references.members) {
      loadsByName |= member.name().equals("forName") || member.name().equals("loadClass");
    }
    boolean loadsServices = references.types.contains("java/util/ServiceLoader");
    for (String used : references.types) {
      if (!renamer.isForeign(used)) {
        add(used);
      }
      if (loadsServices && !used.startsWith("java/")) {
        loader.providersOf(used).forEach(this::addRoot);
      }
    }
    for (String text : loadsByName ? references.strings : List.<String>of()) {
      if (text.matches("[\\w.$]+")) {
        add(text.replace('.', '/'));
      }
    }
  }

  /** For Java classes: the version that has the most of what they use and Weft alone lacks. */
  private @Nullable ScalaVersion bestFit(Function<ScalaVersion, Path> runtimes) throws IOException {
    ScalaVersion best = null;
    long most = 0;
    for (ScalaVersion each : List.of(ScalaVersion.V2_13, ScalaVersion.V2_12)) {
      if (most == lackingTypes.size() + lackingMembers.size()) {
        break;
      }
      try (ScalaRuntime runtime = new ScalaRuntime(runtimes.apply(each))) {
        ScalaLinks links = new ScalaLinks(runtime, loader.renamerWith(runtime), loader::classFile);
        long found =
            lackingTypes.stream()
                    .filter(type -> runtime.provides(type) || links.companionOf(type) != null)
                    .count()
                + lackingMembers.stream().filter(links::has).count();
        if (found > most) {
          best = each;
          most = found;
        }
      }
    }
    return best;
  }
}
