package dev.weft.compat;

import dev.weft.compat.ScalaLinks.Link;
import dev.weft.compat.ScalaLinks.Way;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodNode;

/**
 * Rewrites one method's calls of shared classes as {@link ScalaLinks} says. It adds no branch, and
 * leaves the stack as the call would, so that the method's frames remain true.
 */
final class ScalaCalls extends MethodVisitor {
  private static final String LINKAGE = Type.getInternalName(Linkage.class);

  private final ScalaLinks links;
  private final Renamer renamer;
  private final int firstFreeLocal;
  private int moreLocals;

  private ScalaCalls(MethodVisitor next, ScalaLinks links, Renamer renamer, int firstFreeLocal) {
    super(Opcodes.ASM9, next);
    this.links = links;
    this.renamer = renamer;
    this.firstFreeLocal = firstFreeLocal;
  }

  /** Holds the method back until its number of local variables is known. */
  static MethodVisitor before(
      MethodVisitor next, ScalaLinks links, Renamer renamer, String name, String descriptor) {
    return new MethodNode(Opcodes.ASM9, 0, name, descriptor, null, null) {
      @Override
      public void visitEnd() {
        accept(new ScalaCalls(next, links, renamer, maxLocals));
      }
    };
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    if (name.equals("MODULE$") && links.companionOf(owner) != null) {
      super.visitInsn(Opcodes.ACONST_NULL);
    } else {
      super.visitFieldInsn(opcode, owner, name, descriptor);
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    if (name.equals("$init$") && links.isShared(owner)) {
      // A trait's initializer, and Weft's interfaces have no state.
      super.visitInsn(Opcodes.POP);
      return;
    }
    String companion = links.companionOf(owner);
    boolean isStatic = companion != null || opcode == Opcodes.INVOKESTATIC;
    Link link = links.find(companion != null ? companion : owner, name, descriptor, isStatic);
    if (link == null || (link.way() == Way.DIRECT && companion == null)) {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      return;
    }
    boolean converts = link.way() == Way.CONVERTED;
    if (companion != null || converts) {
      passArguments(descriptor, converts ? link.descriptor() : descriptor, companion != null);
    }
    if (link.way() == Way.EXTENSION) {
      super.visitMethodInsn(
          Opcodes.INVOKESTATIC, link.owner(), link.name(), link.descriptor(), false);
      if (name.equals("<init>")) {
        String argument = Type.getReturnType(link.descriptor()).getDescriptor();
        visitMethodInsn(opcode, owner, name, "(" + argument + ")V", false);
      }
      return;
    }
    int call = isStatic ? Opcodes.INVOKESTATIC : opcode;
    super.visitMethodInsn(call, link.owner(), name, link.descriptor(), isInterface);
    Type result = Type.getReturnType(descriptor);
    if (converts && differ(result, Type.getReturnType(link.descriptor()))) {
      super.visitLdcInsn(result);
      convert("toScala", "(Ljava/lang/Object;Ljava/lang/Class;)Ljava/lang/Object;", result);
    }
  }

  /** Takes the arguments off the stack, and puts them back as the target wants them. */
  private void passArguments(String given, String wanted, boolean dropsObject) {
    Type[] types = Type.getArgumentTypes(given);
    Type[] targets = Type.getArgumentTypes(wanted);
    int[] slots = new int[types.length];
    int used = 0;
    for (int i = types.length - 1; i >= 0; i--) {
      slots[i] = firstFreeLocal + used;
      used += types[i].getSize();
      super.visitVarInsn(types[i].getOpcode(Opcodes.ISTORE), slots[i]);
    }
    moreLocals = Math.max(moreLocals, used);
    if (dropsObject) {
      super.visitInsn(Opcodes.POP);
    }
    for (int i = 0; i < types.length; i++) {
      super.visitVarInsn(types[i].getOpcode(Opcodes.ILOAD), slots[i]);
      if (differ(types[i], targets[i])) {
        convert("toWeft", "(Ljava/lang/Object;)Ljava/lang/Object;", targets[i]);
      }
    }
  }

  private boolean differ(Type one, Type other) {
    return !renamer.mapDesc(one.getDescriptor()).equals(renamer.mapDesc(other.getDescriptor()));
  }

  private void convert(String method, String descriptor, Type to) {
    super.visitMethodInsn(Opcodes.INVOKESTATIC, LINKAGE, method, descriptor, false);
    super.visitTypeInsn(Opcodes.CHECKCAST, to.getInternalName());
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    // One more slot, for the class of a result.
    super.visitMaxs(maxStack + 1, maxLocals + moreLocals);
  }
}
