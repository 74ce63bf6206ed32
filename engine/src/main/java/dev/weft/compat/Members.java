package dev.weft.compat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * The methods and fields of Weft's classes. They are read from the class files, because reflection
 * would load every type in their signatures, Hadoop's among them.
 */
final class Members {
  private final Map<String, Declared> classes = new ConcurrentHashMap<>();

  /** Whether a class declares or inherits a member. All names are internal names. */
  boolean has(String owner, String name, String descriptor) {
    Declared declared = classes.computeIfAbsent(owner, Members::read);
    if (declared.members.contains(name + descriptor)) {
      return true;
    }
    if (!name.equals("<init>")) {
      for (String supertype : declared.supertypes) {
        if (has(supertype, name, descriptor)) {
          return true;
        }
      }
    }
    return false;
  }

  private static Declared read(String owner) {
    Declared declared = new Declared();
    try (InputStream in = Members.class.getClassLoader().getResourceAsStream(owner + ".class")) {
      if (in != null) {
        new ClassReader(in).accept(declared, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return declared;
  }

  private static final class Declared extends ClassVisitor {
    final Set<String> members = new HashSet<>();
    final List<String> supertypes = new ArrayList<>();

    Declared() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visit(
        int version,
        int access,
        String name,
        @Nullable String signature,
        @Nullable String superName,
        String[] interfaces) {
      if (superName != null) {
        supertypes.add(superName);
      }
      Collections.addAll(supertypes, interfaces);
    }

    @Override
    public @Nullable FieldVisitor visitField(
        int access, String name, String descriptor, String signature, Object value) {
      members.add(name + descriptor);
      return null;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      members.add(name + descriptor);
      return null;
    }
  }
}
