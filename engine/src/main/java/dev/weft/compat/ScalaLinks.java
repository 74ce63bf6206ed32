package dev.weft.compat;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/**
 * Where an application that has Scala finds the members of the classes that all languages share,
 * such as {@code SparkConf}. Weft's lie below Scala, so they cannot have Spark's very signatures.
 * Names are internal names, and Spark's unless a method says otherwise. Thread-safe.
 */
final class ScalaLinks {
  /** For each shared class, a class of static methods that need Scala's library. */
  private static final String EXTENSIONS = "dev/weft/scala/members/";

  /** The extension that gives the argument for one of the class's own constructors. */
  static final String CONSTRUCTOR = "construct";

  /** How a call reaches its member. */
  enum Way {
    /** The member has the signature that renaming gives. */
    DIRECT,

    /** It has Weft's own Option, Seq, ClassTag, RDD or context where the call has Scala's. */
    CONVERTED,

    /** A static method stands for it, which takes the object first if there is one. */
    EXTENSION
  }

  record Link(Way way, String owner, String name, String descriptor) {}

  final ScalaRuntime runtime;
  private final Renamer renamer;
  private final Renamer withoutScala = new Renamer();
  private final Members members;
  private final Function<String, byte @Nullable []> classFiles;
  private final Map<String, Optional<String>> sharedAncestors = new ConcurrentHashMap<>();

  /** The function reads the application's classes, and gives null for one that is not there. */
  ScalaLinks(
      ScalaRuntime runtime, Renamer renamer, Function<String, byte @Nullable []> classFiles) {
    this.runtime = runtime;
    this.renamer = renamer;
    this.classFiles = classFiles;
    members = new Members(runtime);
  }

  Members members() {
    return members;
  }

  boolean isShared(String type) {
    return renamer.isForeign(type)
        ? !renamer.isMissing(type)
        : type.startsWith("dev/weft/") && members.isWefts(type);
  }

  /** The shared class whose Scala companion this is, or null. Its members are static methods. */
  @Nullable String companionOf(String type) {
    String plain = type.endsWith("$") ? type.substring(0, type.length() - 1) : null;
    return plain != null && renamer.isMissing(type) && isShared(plain) ? plain : null;
  }

  /** Null if the call needs no help, or if none can be given. */
  @Nullable Link find(String owner, String name, String descriptor, boolean isStatic) {
    boolean namesScala = descriptor.contains("scala/") || descriptor.contains("org/apache/spark/");
    if (!namesScala && !renamer.isForeign(owner)) {
      return null;
    }
    if (isShared(owner)) {
      return find(owner, owner, name, descriptor, isStatic);
    }
    if (name.equals("<init>") || owner.startsWith("[")) {
      return null;
    }
    String ancestor = sharedAncestor(owner);
    Link link = ancestor == null ? null : find(owner, ancestor, name, descriptor, isStatic);
    return link == null || isOverridden(owner, name, descriptor) ? null : link;
  }

  private @Nullable Link find(
      String owner, String shared, String name, String descriptor, boolean isStatic) {
    String wefts = renamer.map(shared);
    if (members.has(wefts, name, renamer.mapDesc(descriptor))) {
      return new Link(Way.DIRECT, owner, name, descriptor);
    }
    Link extension = extension(shared, name, descriptor, isStatic);
    if (extension != null) {
      return extension;
    }
    String converted = withoutScala.mapDesc(descriptor);
    return members.has(wefts, name, converted)
        ? new Link(Way.CONVERTED, renamer.map(owner), name, converted)
        : null;
  }

  private @Nullable Link extension(String shared, String name, String call, boolean isStatic) {
    String owner =
        EXTENSIONS + shared.substring(shared.lastIndexOf('/') + 1).replace("$", "") + "Members";
    if (name.equals("<init>")) {
      String found = members.starting(owner, CONSTRUCTOR, call.substring(0, call.length() - 1));
      return found == null ? null : new Link(Way.EXTENSION, owner, CONSTRUCTOR, found);
    }
    String descriptor = isStatic ? call : "(L" + shared + ";" + call.substring(1);
    if (members.has(owner, name, descriptor)) {
      return new Link(Way.EXTENSION, owner, name, descriptor);
    }
    for (String supertype : members.supertypes(renamer.map(shared))) {
      String spark = SparkNames.toSpark(supertype.replace('/', '.')).replace('.', '/');
      Link inherited = spark.equals(supertype) ? null : extension(spark, name, call, isStatic);
      if (inherited != null) {
        return inherited;
      }
    }
    return null;
  }

  private @Nullable String sharedAncestor(String type) {
    Optional<String> known = sharedAncestors.get(type);
    if (known == null) {
      String parent = superclassOf(type);
      known =
          Optional.ofNullable(parent == null || isShared(parent) ? parent : sharedAncestor(parent));
      sharedAncestors.put(type, known);
    }
    return known.orElse(null);
  }

  private @Nullable String superclassOf(String type) {
    boolean isApplications = !type.startsWith("java/") && !runtime.provides(type);
    byte[] classFile = isApplications ? classFiles.apply(type) : null;
    return classFile == null ? null : new ClassReader(classFile).getSuperName();
  }

  private boolean isOverridden(String owner, String name, String descriptor) {
    for (String type = owner; type != null && !isShared(type); type = superclassOf(type)) {
      byte[] classFile = classFiles.apply(type);
      if (classFile != null && Members.declares(classFile, name, descriptor)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a member of Spark's or of Scala's library is within an application's reach. */
  boolean has(ClassReferences.Member member) {
    String owner = member.owner();
    if (runtime.provides(owner)) {
      return members.has(owner, member.name(), member.descriptor());
    }
    String companion = companionOf(owner);
    if (companion != null) {
      return member.name().equals("MODULE$")
          || find(companion, member.name(), member.descriptor(), true) != null;
    }
    return find(owner, member.name(), member.descriptor(), true) != null
        || find(owner, member.name(), member.descriptor(), false) != null;
  }
}
