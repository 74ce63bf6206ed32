package dev.weft.compat;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Attribute;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** The lines of Scala whose classes do not link with each other's library. */
public enum ScalaVersion {
  OLDER("2.11 or older"),
  V2_12("2.12"),
  V2_13("2.13"),
  V3("3");

  private static final String WHAT_WORKS =
      "Weft runs jars built by Scala 2.12 for Spark 3, or by Scala 2.13 for Spark 3 or 4.";

  public final String label;

  ScalaVersion(String label) {
    this.label = label;
  }

  boolean isShipped() {
    return this == V2_12 || this == V2_13;
  }

  public static ScalaVersion labelled(String label) {
    return label.equals(V2_12.label) ? V2_12 : V2_13;
  }

  /** Null for a Java class, and for those of Scala's that do not tell, such as inner classes. */
  static @Nullable ScalaVersion of(ClassReader reader) {
    Set<String> attributes = new HashSet<>();
    int[] minor = {-1};
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public void visitAttribute(Attribute attribute) {
            attributes.add(attribute.type);
            minor[0] = attribute instanceof Signature signature ? signature.minor : minor[0];
          }
        },
        new Attribute[] {new Signature(0)},
        ClassReader.SKIP_CODE);
    if (attributes.contains("TASTY")) {
      return V3;
    }
    if (minor[0] > 0) {
      return V2_13;
    }
    // 2.11 shares its signature's version with 2.12, which needs Java 8 and describes each object
    // to its inliner.
    if (minor[0] < 0) {
      boolean isObject = attributes.contains("Scala") && reader.getClassName().endsWith("$");
      return isObject && !attributes.contains("ScalaInlineInfo") ? OLDER : null;
    }
    return reader.readUnsignedShort(6) < Opcodes.V1_8 ? OLDER : V2_12;
  }

  /** Why a class of this version cannot run, alone or beside a class of another. */
  String refusal(String className, @Nullable ScalaVersion other, String whatHasOther) {
    String found = className + " was built by Scala " + label;
    if (!isShipped() || other == null) {
      return found + ". " + WHAT_WORKS + " Build it again with one of those.";
    }
    return found
        + ", but "
        + whatHasOther
        + " Scala "
        + other.label
        + ". An application has one version of Scala, so give all its jars the same suffix, _2.12 or _2.13. "
        + WHAT_WORKS;
  }

  /** The attribute that gives the version of a class's Scala signature: 5.0, or 5.2 from 2.13. */
  private static final class Signature extends Attribute {
    final int minor;

    Signature(int minor) {
      super("ScalaSig");
      this.minor = minor;
    }

    @Override
    protected Attribute read(
        ClassReader reader, int offset, int length, char[] buffer, int code, Label[] labels) {
      return new Signature(length < 2 ? 0 : reader.readByte(offset + 1));
    }
  }
}
