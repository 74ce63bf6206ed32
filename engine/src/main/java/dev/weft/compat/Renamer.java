package dev.weft.compat;

import java.util.List;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.Remapper;

/** Gives each Spark or Scala class the internal name of its counterpart, or of its stand-in. */
final class Renamer extends Remapper {
  private final Predicate<String> isApplications;
  private final List<String> otherLibraries;

  /** For an application with no class of its own in Spark's packages. */
  Renamer() {
    this(name -> false);
  }

  /** The predicate tells the binary names in Spark's and Scala's packages that stay. */
  Renamer(Predicate<String> isApplications) {
    this(isApplications, List.of());
  }

  private Renamer(Predicate<String> isApplications, List<String> otherLibraries) {
    super(Opcodes.ASM9);
    this.isApplications = isApplications;
    this.otherLibraries = otherLibraries;
  }

  /** Also gives stand-ins for the classes whose internal names start so. */
  Renamer without(List<String> libraries) {
    return new Renamer(isApplications, libraries);
  }

  boolean isForeign(String internalName) {
    if (!internalName.startsWith("org/apache/spark/") && !internalName.startsWith("scala/")) {
      return !otherLibraries.isEmpty()
          && otherLibraries.stream().anyMatch(internalName::startsWith);
    }
    String name = internalName.replace('/', '.');
    return SparkNames.isSparkOrScala(name) && !isApplications.test(name);
  }

  boolean isMissing(String internalName) {
    return isForeign(internalName)
        && !SparkNames.table().containsKey(internalName.replace('/', '.'));
  }

  @Override
  public String map(String internalName) {
    if (!isForeign(internalName)) {
      return internalName;
    }
    String name = internalName.replace('/', '.');
    return SparkNames.table().getOrDefault(name, StandIns.PREFIX + name).replace('.', '/');
  }
}
