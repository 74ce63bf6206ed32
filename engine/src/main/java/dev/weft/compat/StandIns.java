package dev.weft.compat;

import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * Empty types in the place of the Spark and Scala classes that Weft lacks. Without them, one
 * signature that mentions such a class would break verification and reflection, and with that the
 * serialization of lambdas, for the whole class that holds it.
 */
final class StandIns {
  /** Put before the missing class's own name, so that asking for that name still finds nothing. */
  static final String PREFIX = "dev.weft.missing.";

  private StandIns() {}

  static byte[] generate(String name) {
    // The verifier lets any value pass for an interface, but wants a Throwable in a catch clause.
    boolean thrown = name.endsWith("Exception") || name.endsWith("Error");
    ClassWriter writer = new ClassWriter(0);
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_PUBLIC | Opcodes.ACC_ABSTRACT | (thrown ? 0 : Opcodes.ACC_INTERFACE),
        name.replace('.', '/'),
        null,
        thrown ? "java/lang/RuntimeException" : "java/lang/Object",
        null);
    return writer.toByteArray();
  }
}
