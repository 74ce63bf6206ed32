package dev.weft.compat;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/**
 * Makes {@code scala.Tuple2} to {@code Tuple9} extend Weft's and keep their fields there, so that
 * the engine reads them as its own and converts no record. A specialised pair, which leaves those
 * fields null, fills them too.
 */
final class ScalaTuples extends ClassVisitor {
  private static final Pattern NAME = Pattern.compile("scala/Tuple([2-9])(\\$mc..\\$sp)?");

  private final String name;
  private final int arity;
  private final boolean specialised;
  private final String wefts;

  private ScalaTuples(ClassWriter writer, Matcher match) {
    super(Opcodes.ASM9, writer);
    name = match.group();
    arity = Integer.parseInt(match.group(1));
    specialised = match.group(2) != null;
    wefts = "dev/weft/core/Tuple" + arity;
  }

  /** Any other class comes back as it is. */
  static byte[] adopt(String internalName, byte[] classFile) {
    Matcher match = internalName.startsWith("scala/Tuple") ? NAME.matcher(internalName) : null;
    if (match == null || !match.matches()) {
      return classFile;
    }
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(new ScalaTuples(writer, match), 0);
    return writer.toByteArray();
  }

  @Override
  public void visit(
      int version, int access, String own, String signature, String parent, String[] interfaces) {
    if (specialised) {
      super.visit(version, access, own, signature, parent, interfaces);
      return;
    }
    StringBuilder generic = new StringBuilder(">L" + wefts + "<");
    for (int i = 1; i <= arity; i++) {
      generic.append("TT").append(i).append(';');
    }
    String extended = signature.replace(">Ljava/lang/Object;", generic + ">;");
    super.visit(version, access, own, extended, wefts, interfaces);
  }

  @Override
  public @Nullable FieldVisitor visitField(
      int access, String field, String descriptor, String signature, Object value) {
    return specialised ? super.visitField(access, field, descriptor, signature, value) : null;
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access, String method, String descriptor, String signature, String[] exceptions) {
    MethodVisitor next = super.visitMethod(access, method, descriptor, signature, exceptions);
    if (!method.equals("<init>")) {
      return next;
    }
    GeneratorAdapter code = new GeneratorAdapter(next, access, method, descriptor);
    if (specialised) {
      return new MethodVisitor(Opcodes.ASM9, next) {
        private int argument;

        @Override
        public void visitInsn(int opcode) {
          if (opcode == Opcodes.ACONST_NULL) {
            code.loadArg(argument);
            code.valueOf(Type.getArgumentTypes(descriptor)[argument++]);
          } else {
            super.visitInsn(opcode);
          }
        }
      };
    }
    code.visitCode();
    code.loadThis();
    code.loadArgs();
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, wefts, method, descriptor, false);
    code.returnValue();
    code.endMethod();
    return null;
  }

  /** Adds {@code plain()}, which is false in a Java program's subclass. */
  @Override
  public void visitEnd() {
    int access = Opcodes.ACC_PUBLIC | Opcodes.ACC_SYNTHETIC;
    MethodVisitor code = super.visitMethod(access, "plain", "()Z", null, null);
    Label subclass = new Label();
    code.visitCode();
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, "java/lang/Object", "getClass", "()Ljava/lang/Class;", false);
    code.visitLdcInsn(Type.getObjectType(name));
    code.visitJumpInsn(Opcodes.IF_ACMPNE, subclass);
    code.visitInsn(Opcodes.ICONST_1);
    code.visitInsn(Opcodes.IRETURN);
    code.visitLabel(subclass);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    code.visitInsn(Opcodes.ICONST_0);
    code.visitInsn(Opcodes.IRETURN);
    code.visitMaxs(0, 0);
    code.visitEnd();
    super.visitEnd();
  }
}
