package dev.weft.shell;

import java.util.Arrays;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/**
 * Makes typed functions take the shell's variables along. They are static fields, which would
 * otherwise be zero or null on an executor. See {@link Captures} for the code that this calls.
 */
final class SnippetRewriter extends ClassVisitor {
  private static final String CAPTURES = Type.getInternalName(Captures.class);

  /** The method of a wrapper that holds the snippet's own statements. It runs only in the shell. */
  private static final String STATEMENTS = "do_it$";

  private final VariableGraph graph;
  private final String className;
  private boolean needsSerialMethods;

  private SnippetRewriter(ClassWriter writer, ClassReader reader, VariableGraph graph) {
    super(Opcodes.ASM9, writer);
    this.graph = graph;
    className = reader.getClassName();
    needsSerialMethods =
        !graph.variablesOf(className).isEmpty()
            && (reader.getAccess() & Opcodes.ACC_INTERFACE) == 0
            && (reader.getSuperName().startsWith("dev/weft/")
                || Arrays.stream(reader.getInterfaces())
                    .anyMatch(
                        name ->
                            name.startsWith("dev/weft/") || name.equals("java/util/Comparator")));
  }

  static byte[] rewrite(byte[] classFile, VariableGraph graph) {
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    reader.accept(new SnippetRewriter(writer, reader, graph), 0);
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    needsSerialMethods &= !name.equals("writeObject") && !name.equals("readObject");
    MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
    return name.equals("$deserializeLambda$") ? next : new Code(next, !name.equals(STATEMENTS));
  }

  /**
   * A function that is a class of its own carries its variables through the serialization hooks.
   */
  @Override
  public void visitEnd() {
    if (needsSerialMethods) {
      MethodVisitor write =
          super.visitMethod(
              Opcodes.ACC_PRIVATE, "writeObject", "(Ljava/io/ObjectOutputStream;)V", null, null);
      write.visitVarInsn(Opcodes.ALOAD, 1);
      write.visitLdcInsn(graph.variablesOf(className));
      callAndReturn(write, "write", "(Ljava/io/ObjectOutputStream;Ljava/lang/String;)V");
      MethodVisitor read =
          super.visitMethod(
              Opcodes.ACC_PRIVATE, "readObject", "(Ljava/io/ObjectInputStream;)V", null, null);
      read.visitVarInsn(Opcodes.ALOAD, 1);
      callAndReturn(read, "read", "(Ljava/io/ObjectInputStream;)V");
    }
    super.visitEnd();
  }

  private static void callAndReturn(MethodVisitor method, String name, String descriptor) {
    method.visitMethodInsn(Opcodes.INVOKESTATIC, CAPTURES, name, descriptor, false);
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
    method.visitEnd();
  }

  private final class Code extends MethodVisitor {
    private final boolean mayRunInTasks;

    Code(MethodVisitor next, boolean mayRunInTasks) {
      super(Opcodes.ASM9, next);
      this.mayRunInTasks = mayRunInTasks;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (mayRunInTasks && opcode == Opcodes.GETSTATIC && VariableGraph.isWrapper(owner)) {
        super.visitLdcInsn(VariableGraph.variable(owner, name));
        super.visitMethodInsn(
            Opcodes.INVOKESTATIC, CAPTURES, "get", "(Ljava/lang/String;)Ljava/lang/Object;", false);
        new GeneratorAdapter(mv, Opcodes.ACC_STATIC, name, "()V").unbox(Type.getType(descriptor));
      } else {
        super.visitFieldInsn(opcode, owner, name, descriptor);
      }
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
      if (bootstrap.getName().equals("altMetafactory") && arguments[1] instanceof Handle body) {
        String variables =
            graph.variablesOf(VariableGraph.node(body.getOwner(), body.getName(), body.getDesc()));
        if (!variables.isEmpty()) {
          super.visitLdcInsn(variables);
          super.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              CAPTURES,
              "wrap",
              "(Ljava/lang/Object;Ljava/lang/String;)Ljava/lang/Object;",
              false);
          super.visitTypeInsn(Opcodes.CHECKCAST, Type.getReturnType(descriptor).getInternalName());
        }
      }
    }
  }
}
