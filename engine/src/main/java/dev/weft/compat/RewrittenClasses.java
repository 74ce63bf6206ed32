package dev.weft.compat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/**
 * An application's class files as its loader would define them, and what they would inherit. All
 * names are internal names, and Weft's unless a method says otherwise. Not thread-safe.
 */
final class RewrittenClasses {
  private static final String OBJECT = "java/lang/Object";

  /** A type that is in no jar has no members, and is not {@code found}. */
  private record Outline(boolean found, List<String> supertypes, Set<String> members) {}

  private final ApplicationLoader loader;
  private final Renamer renamer;
  private final Map<String, Outline> outlines = new HashMap<>();

  RewrittenClasses(ApplicationLoader loader) {
    this.loader = loader;
    renamer = loader.rewriter().renamer();
  }

  /** False for a bundled copy of one of Spark's or Scala's classes, given by that name. */
  boolean isLoadedFromJars(String type) {
    return !loader.isReplaced(type);
  }

  String superclassOf(ClassReader original) {
    return renamer.map(Objects.requireNonNullElse(original.getSuperName(), OBJECT));
  }

  /** A missing superclass becomes Object, since the loader would refuse the class as a whole. */
  ClassReader rewrite(byte[] classFile) {
    ClassReader original = new ClassReader(classFile);
    String text = new String(classFile, StandardCharsets.ISO_8859_1);
    if (!text.contains("org/apache/spark/") && !text.contains("scala/")) {
      return original;
    }
    return new ClassReader(
        loader
            .rewriter()
            .rewrite(isStandIn(superclassOf(original)) ? withoutSuperclass(original) : classFile));
  }

  private static byte[] withoutSuperclass(ClassReader original) {
    ClassWriter writer = new ClassWriter(0);
    original.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public void visit(
              int version,
              int access,
              String name,
              @Nullable String signature,
              String superName,
              String[] interfaces) {
            super.visit(version, access, name, signature, OBJECT, interfaces);
          }
        },
        0);
    return writer.toByteArray();
  }

  /**
   * The nearest of Spark's types from which a class should have got this member, if it has it from
   * nowhere. A library that is not at hand is given the benefit of the doubt.
   */
  Optional<String> whereMissing(String owner, String name, String descriptor) {
    if (owner.startsWith("java/") || owner.startsWith("[")) {
      return Optional.empty();
    }
    Set<String> ancestry = new LinkedHashSet<>();
    if (name.equals("<init>")) {
      ancestry.add(owner);
    } else {
      addAncestry(owner, ancestry);
      ancestry.add(OBJECT);
    }
    for (String type : ancestry) {
      Outline outline = outline(type);
      if (outline.members().contains(name + descriptor) || !(outline.found() || isStandIn(type))) {
        return Optional.empty();
      }
    }
    return ancestry.stream().filter(this::standsForSparks).findFirst();
  }

  private void addAncestry(String type, Set<String> ancestry) {
    if (ancestry.add(type)) {
      outline(type).supertypes().forEach(supertype -> addAncestry(supertype, ancestry));
    }
  }

  private Outline outline(String type) {
    return outlines.computeIfAbsent(type, this::read);
  }

  private Outline read(String type) {
    try (InputStream in = loader.getResourceAsStream(type + ".class")) {
      if (in == null) {
        return new Outline(false, List.of(), Set.of());
      }
      byte[] classFile = in.readAllBytes();
      ClassNode node = new ClassNode();
      rewrite(classFile).accept(node, ClassReader.SKIP_CODE);
      List<String> supertypes = new ArrayList<>(List.of(superclassOf(new ClassReader(classFile))));
      supertypes.addAll(node.interfaces);
      Set<String> members = new HashSet<>();
      node.fields.forEach(field -> members.add(field.name + field.desc));
      node.methods.forEach(method -> members.add(method.name + method.desc));
      return new Outline(true, supertypes, members);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isStandIn(String type) {
    return type.replace('/', '.').startsWith(StandIns.PREFIX);
  }

  private boolean standsForSparks(String type) {
    String name = type.replace('/', '.');
    return isStandIn(type) || loader.isReplaced(type) || !SparkNames.toSpark(name).equals(name);
  }
}
