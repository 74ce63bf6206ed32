package dev.weft.compat;

import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Leads calls of {@code System.exit} and {@code Runtime.exit} through {@link ProcessExit}. */
final class ExitCalls extends MethodVisitor {
  /** How the name stands in a constant pool: after its length. */
  static final String CONSTANT = "\0\4exit";

  ExitCalls(MethodVisitor next) {
    super(Opcodes.ASM9, next);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    boolean onRuntime = owner.equals("java/lang/Runtime");
    if (name.equals("exit") && (onRuntime || owner.equals("java/lang/System"))) {
      String standIn = onRuntime ? "(Ljava/lang/Runtime;I)V" : descriptor;
      super.visitMethodInsn(
          Opcodes.INVOKESTATIC, Type.getInternalName(ProcessExit.class), name, standIn, false);
    } else {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }
  }
}
