package dev.weft.compat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SerialVersionUIDAdder;

/** Turns a class that was compiled against Spark into one that links to Weft. Thread-safe. */
final class ClassRewriter {
  /** A library on top of the RDD API, which runs from its own jar. */
  static final String GRAPHX = "org/apache/spark/graphx/";

  /** GraphX names these beside PageRank, for algorithms that need MLlib too. */
  private static final List<String> LINEAR_ALGEBRA = List.of("breeze/", "dev/ludovic/");

  private final Renamer renamer;
  private final Members members;
  private final @Nullable ScalaLinks scala;

  ClassRewriter() {
    this(new Renamer());
  }

  ClassRewriter(Renamer renamer) {
    this(renamer, null);
  }

  ClassRewriter(Renamer renamer, @Nullable ScalaLinks scala) {
    this.renamer = renamer;
    this.scala = scala;
    members = scala == null ? new Members(null) : scala.members();
  }

  byte[] rewrite(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    return reader.getClassName().startsWith(GRAPHX)
        ? new ClassRewriter(renamer.without(LINEAR_ALGEBRA), scala).rewrite(reader)
        : rewrite(reader);
  }

  private byte[] rewrite(ClassReader reader) {
    String className = reader.getClassName().replace('/', '.');
    String superName = reader.getSuperName();
    if (renamer.isMissing(superName)) {
      throw new NoClassDefFoundError(
          Linkage.lacks(superName.replace('/', '.')) + " It is extended by " + className + ".");
    }
    ClassWriter writer = new ClassWriter(0);
    ClassVisitor chain = new Guards(new ClassRemapper(writer, renamer), className);
    if (ShellCode.appliesTo(reader.getClassName())) {
      chain = new ShellCode(chain);
    }
    reader.accept(needsSerialVersion(reader) ? new SerialVersionKeeper(chain) : chain, 0);
    return writer.toByteArray();
  }

  Renamer renamer() {
    return renamer;
  }

  Members members() {
    return members;
  }

  private boolean needsSerialVersion(ClassReader reader) {
    String superName = reader.getSuperName();
    return (reader.getAccess() & (Opcodes.ACC_INTERFACE | Opcodes.ACC_ENUM)) == 0
        && !superName.equals("java/lang/Record")
        && (!superName.equals("java/lang/Object") || reader.getInterfaces().length > 0)
        && hasRenamedSignature(reader);
  }

  /** Whether renaming touches anything that goes into the default serialVersionUID. */
  private boolean hasRenamedSignature(ClassReader reader) {
    List<String> descriptors = new ArrayList<>();
    for (String type : reader.getInterfaces()) {
      descriptors.add("L" + type + ";");
    }
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable FieldVisitor visitField(
              int access, String name, String descriptor, String signature, Object value) {
            descriptors.add(descriptor);
            return null;
          }

          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            if ((access & Opcodes.ACC_PRIVATE) == 0) {
              descriptors.add(descriptor);
            }
            return null;
          }
        },
        ClassReader.SKIP_CODE);
    return descriptors.stream().anyMatch(type -> !renamer.mapDesc(type).equals(type));
  }

  /** The default serialVersionUID is a hash of the signatures, so renaming would change it. */
  private static final class SerialVersionKeeper extends SerialVersionUIDAdder {
    SerialVersionKeeper(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    protected void addSVUID(long uid) {
      int access =
          Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC;
      cv.visitField(access, DeclaredFields.ADDED, "J", null, uid).visitEnd();
    }
  }

  /** Sees the class under its Spark names, ahead of the renaming. */
  private final class Guards extends ClassVisitor {
    private final String className;

    Guards(ClassVisitor next, String className) {
      super(Opcodes.ASM9, next);
      this.className = className;
    }

    @Override
    public void visit(
        int version,
        int access,
        String name,
        String signature,
        String superName,
        String[] interfaces) {
      // Java's and Scala's Serializable become one, and a class may name an interface only once.
      Map<String, String> distinct = new LinkedHashMap<>();
      for (String type : interfaces) {
        distinct.putIfAbsent(renamer.map(type), type);
      }
      super.visit(
          version, access, name, signature, superName, distinct.values().toArray(new String[0]));
    }

    @Override
    public void visitInnerClass(String name, String outerName, String innerName, int access) {
      // These entries describe Spark's nesting, which the JVM would check against Weft's.
      if (!renamer.isForeign(name)) {
        super.visitInnerClass(name, outerName, innerName, access);
      }
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
      if (name.equals("$deserializeLambda$")) {
        next = new LambdaNames(next, renamer);
      }
      MethodVisitor guard =
          new UseGuard(
              new ExitCalls(new LevelCalls(new DeclaredFields.Calls(next))),
              renamer,
              members,
              className + "." + name);
      return scala == null ? guard : ScalaCalls.before(guard, scala, renamer, name, descriptor);
    }
  }
}
