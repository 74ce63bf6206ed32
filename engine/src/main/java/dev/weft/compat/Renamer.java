package dev.weft.compat;

import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.Remapper;

/** Gives each Spark or Scala class the internal name of its counterpart, or of its stand-in. */
final class Renamer extends Remapper {
  private final Predicate<String> isApplications;

  /** For an application with no class of its own in Spark's packages. */
  Renamer() {
    this(name -> false);
  }

  /** The predicate tells the binary names in Spark's and Scala's packages that stay. */
  Renamer(Predicate<String> isApplications) {
    super(Opcodes.ASM9);
    this.isApplications = isApplications;
  }

  boolean isForeign(String internalName) {
    if (!internalName.startsWith("org/apache/spark/") && !internalName.startsWith("scala/")) {
      return false;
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
