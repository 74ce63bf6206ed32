package dev.weft.compat;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.Remapper;

/** Gives each Spark or Scala class the internal name of its counterpart, or of its stand-in. */
final class Renamer extends Remapper {
  Renamer() {
    super(Opcodes.ASM9);
  }

  static boolean isForeign(String internalName) {
    return internalName.startsWith("org/apache/spark/") || internalName.startsWith("scala/");
  }

  static boolean isMissing(String internalName) {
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
