package dev.weft.compat;

import java.util.List;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Leads two things that Scala's shell compiles through {@link ShellValues}. A class that was typed
 * reaches earlier lines through a static field, which would run them again on each executor. And a
 * case object is a member of its line there, so that each copy would be another object.
 */
public final class ShellCode extends ClassVisitor {
  /** How the name of each class that was typed starts. */
  public static final String PACKAGE = "$line";

  private static final String VALUES = Type.getInternalName(ShellValues.class);
  private static final String HOLDER = "/$read$";

  private boolean isConstant;

  ShellCode(ClassVisitor next) {
    super(Opcodes.ASM9, next);
  }

  /** Whether a call gives an earlier line, as an object of the class that it returns. */
  public static boolean asksForLine(String owner, String method) {
    return owner.startsWith(PACKAGE) && owner.endsWith(HOLDER) && method.equals("INSTANCE");
  }

  private static boolean isObject(String type) {
    return type.startsWith(PACKAGE) && type.contains("$iw$") && type.endsWith("$");
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    isConstant =
        isObject(name)
            && (parent.equals("scala/Enumeration")
                || List.of(interfaces).contains("scala/Product"));
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    isConstant &= !name.equals("readResolve");
    return new Calls(super.visitMethod(access, name, descriptor, signature, exceptions));
  }

  @Override
  public void visitEnd() {
    if (isConstant) {
      MethodVisitor code =
          super.visitMethod(Opcodes.ACC_PUBLIC, "readResolve", "()Ljava/lang/Object;", null, null);
      code.visitCode();
      code.visitVarInsn(Opcodes.ALOAD, 0);
      callSingleton(code);
      code.visitInsn(Opcodes.ARETURN);
      code.visitMaxs(1, 1);
      code.visitEnd();
    }
    super.visitEnd();
  }

  private static void callSingleton(MethodVisitor code) {
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, VALUES, "singleton", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
  }

  private static final class Calls extends MethodVisitor {
    Calls(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (opcode == Opcodes.GETSTATIC && name.equals("MODULE$") && owner.endsWith(HOLDER)) {
        // Its only use is the call below, and reading it is what runs the line.
        super.visitLdcInsn(Type.getObjectType(owner.substring(0, owner.length() - 1)));
      } else {
        super.visitFieldInsn(opcode, owner, name, descriptor);
      }
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      if (asksForLine(owner, name)) {
        super.visitMethodInsn(
            Opcodes.INVOKESTATIC, VALUES, "line", "(Ljava/lang/Class;)Ljava/lang/Object;", false);
        super.visitTypeInsn(Opcodes.CHECKCAST, Type.getReturnType(descriptor).getInternalName());
        return;
      }
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      if (name.equals("<init>") && isObject(owner)) {
        callSingleton(mv);
        super.visitTypeInsn(Opcodes.CHECKCAST, owner);
      }
    }
  }

  /** The classes that only run a line and print its results stay as they are. */
  static boolean appliesTo(String type) {
    return type.startsWith(PACKAGE) && type.contains("$iw");
  }
}
