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
  private final @Nullable ScalaRuntime scala;

  /** With a runtime it also knows that jar's classes, under the names that they have there. */
  Members(@Nullable ScalaRuntime scala) {
    this.scala = scala;
  }

  /** Whether a class declares or inherits a member. All names are internal names. */
  boolean has(String owner, String name, String descriptor) {
    Declared declared = declared(owner);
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

  /** The descriptor of a class's own method that starts so, if it has one. */
  @Nullable String starting(String owner, String name, String descriptorsStart) {
    for (String member : declared(owner).members) {
      if (member.startsWith(name + descriptorsStart)) {
        return member.substring(name.length());
      }
    }
    return null;
  }

  List<String> supertypes(String owner) {
    return declared(owner).supertypes;
  }

  boolean isWefts(String type) {
    return (scala == null || !scala.provides(type)) && !declared(type).supertypes.isEmpty();
  }

  /** Whether it is one of the classes that the Scala API has under Spark's name. */
  boolean isScalaApi(String type) {
    return scala != null && type.startsWith("org/apache/spark/") && scala.provides(type);
  }

  static boolean declares(byte[] classFile, String name, String descriptor) {
    return parse(classFile).members.contains(name + descriptor);
  }

  private Declared declared(String owner) {
    return classes.computeIfAbsent(owner, this::read);
  }

  private Declared read(String owner) {
    byte[] scalas = scala == null ? null : scala.read(owner);
    if (scalas != null) {
      return parse(scalas);
    }
    try (InputStream in = Members.class.getClassLoader().getResourceAsStream(owner + ".class")) {
      return in == null ? new Declared() : parse(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Declared parse(byte[] classFile) {
    Declared declared = new Declared();
    new ClassReader(classFile).accept(declared, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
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
