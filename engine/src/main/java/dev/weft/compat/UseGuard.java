package dev.weft.compat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Puts a refusal before each instruction that uses something Weft lacks, and makes {@code
 * Class.forName} understand Spark's names. The refused instruction stays, never to be reached, so
 * that the method's stack map frames remain true.
 */
final class UseGuard extends MethodVisitor {
  private static final String LINKAGE = Type.getInternalName(Linkage.class);

  /**
   * An accumulator's method. Weft's lies below {@code SparkContext}, and takes an interface of it.
   */
  private static final String REGISTER = "(Lorg/apache/spark/SparkContext;Lscala/Option;Z)V";

  private static final String WIDER_REGISTER =
      "(Ldev/weft/core/AccumulatorV2$Registry;Lscala/Option;Z)V";

  private final Renamer renamer;
  private final Members members;
  private final String method;
  private final Map<Object, Object> movedLabels = new HashMap<>();
  private @Nullable Label lastLabel;
  private int line;

  UseGuard(MethodVisitor next, Renamer renamer, Members members, String method) {
    super(Opcodes.ASM9, next);
    this.renamer = renamer;
    this.members = members;
    this.method = method;
  }

  @Override
  public void visitLineNumber(int line, Label start) {
    this.line = line;
    super.visitLineNumber(line, start);
  }

  @Override
  public void visitLabel(Label label) {
    lastLabel = label;
    super.visitLabel(label);
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    if (opcode == Opcodes.NEW) {
      if (renamer.isMissing(type)) {
        refuse(type.replace('/', '.'));
        // A frame names an object under construction by the label of its NEW, which has moved.
        Label moved = new Label();
        super.visitLabel(moved);
        if (lastLabel != null) {
          movedLabels.put(lastLabel, moved);
        }
      }
      lastLabel = null;
    }
    super.visitTypeInsn(opcode, type);
  }

  @Override
  public void visitFrame(int type, int numLocal, Object[] local, int numStack, Object[] stack) {
    super.visitFrame(type, numLocal, withMovedLabels(local), numStack, withMovedLabels(stack));
  }

  private Object @Nullable [] withMovedLabels(Object @Nullable [] types) {
    if (types == null || movedLabels.isEmpty()) {
      return types;
    }
    return Arrays.stream(types).map(type -> movedLabels.getOrDefault(type, type)).toArray();
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    boolean refused = guard(owner, name, descriptor);
    super.visitFieldInsn(opcode, owner, name, descriptor);
    if (refused && (opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC)) {
      forgetType(Type.getType(descriptor));
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    if (owner.equals("java/lang/Class") && name.equals("forName")) {
      if (descriptor.startsWith("(Ljava/lang/String;Z")) {
        super.visitMethodInsn(opcode, LINKAGE, name, descriptor, false);
        return;
      }
      // The call itself must stay here, because it looks in its caller's class loader.
      super.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          Type.getInternalName(SparkNames.class),
          "toLoaded",
          "(Ljava/lang/String;)Ljava/lang/String;",
          false);
    }
    if (opcode == Opcodes.INVOKEVIRTUAL && isRegister(name, descriptor)) {
      super.visitMethodInsn(opcode, owner, name, WIDER_REGISTER, false);
      return;
    }
    boolean refused = guard(owner, name, descriptor);
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    if (refused) {
      forgetType(Type.getReturnType(descriptor));
    }
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    for (Object argument : arguments) {
      if (argument instanceof Handle target) {
        guard(target.getOwner(), target.getName(), target.getDesc());
      }
    }
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    // One more slot, for a refusal's message.
    super.visitMaxs(maxStack + 1, maxLocals);
  }

  static boolean isRegister(String name, String descriptor) {
    return name.equals("register") && descriptor.equals(REGISTER);
  }

  /** Adds a refusal if Weft lacks the member, and says whether it did. */
  private boolean guard(String owner, String name, String descriptor) {
    if (members.isScalaApi(owner)
        ? members.has(owner, name, descriptor)
        : !renamer.isForeign(owner)
            || members.has(renamer.map(owner), name, renamer.mapDesc(descriptor))) {
      return false;
    }
    String member =
        name.equals("MODULE$")
            ? "the object " + owner.replace('/', '.').replaceFirst("\\$$", "")
            : owner.replace('/', '.') + (name.equals("<init>") ? "" : "." + name);
    if (descriptor.startsWith("(")) {
      StringJoiner parameters = new StringJoiner(", ", "(", ")");
      for (Type parameter : Type.getArgumentTypes(descriptor)) {
        String type = parameter.getClassName();
        parameters.add(type.substring(type.lastIndexOf('.') + 1));
      }
      member += parameters;
    }
    refuse(member);
    return true;
  }

  private void refuse(String what) {
    String place = line == 0 ? method : method + ", line " + line;
    super.visitLdcInsn(Linkage.lacks(what) + " It is used in " + place + ".");
    super.visitMethodInsn(Opcodes.INVOKESTATIC, LINKAGE, "refuse", "(Ljava/lang/String;)V", false);
  }

  /** A stand-in lacks the supertypes of the real class, but a null verifies as any of them. */
  private void forgetType(Type result) {
    if (result.getSort() == Type.OBJECT) {
      super.visitInsn(Opcodes.POP);
      super.visitInsn(Opcodes.ACONST_NULL);
    }
  }
}
