package dev.weft.driver;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Finds the source line of a serializable lambda in the class file that holds its body. */
final class LambdaLines extends ClassVisitor {
  private final String method;
  private String file = "an unknown file";
  private int line = -1;

  private LambdaLines(String method) {
    super(Opcodes.ASM9);
    this.method = method;
  }

  static String describe(Object lambda) {
    try {
      Method replace = lambda.getClass().getDeclaredMethod("writeReplace");
      replace.setAccessible(true);
      SerializedLambda body = (SerializedLambda) replace.invoke(lambda);
      String method = body.getImplMethodName();
      if (!method.startsWith("lambda$") && !method.startsWith("$anonfun$")) {
        return "the reference to "
            + body.getImplClass().replace('/', '.')
            + "::"
            + body.getImplMethodName();
      }
      LambdaLines lines = new LambdaLines(method);
      try (InputStream in =
          lambda.getClass().getResourceAsStream("/" + body.getImplClass() + ".class")) {
        new ClassReader(in).accept(lines, ClassReader.SKIP_FRAMES);
      }
      return "the lambda at " + lines.file + (lines.line < 0 ? "" : ":" + lines.line);
    } catch (ReflectiveOperationException | IOException | RuntimeException e) {
      return "a lambda in " + lambda.getClass().getNestHost().getName();
    }
  }

  @Override
  public void visitSource(@Nullable String source, @Nullable String debug) {
    file = source == null ? file : source;
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    if (!name.equals(method)) {
      return null;
    }
    return new MethodVisitor(Opcodes.ASM9) {
      @Override
      public void visitLineNumber(int number, Label start) {
        line = line < 0 ? number : Math.min(line, number);
      }
    };
  }
}
