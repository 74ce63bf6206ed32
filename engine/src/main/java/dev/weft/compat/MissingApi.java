package dev.weft.compat;

import dev.weft.conf.UsageException;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * The classes and members of Spark and Scala that some jars use and Weft lacks. It reads each class
 * as the application's loader would define it, and loads none.
 */
public final class MissingApi {
  private static final String STAND_INS = StandIns.PREFIX.replace('.', '/');

  /** Where Spark's build moves the libraries that it packs into its own jars. */
  private static final String RELOCATED = "org/sparkproject/";

  private final ApplicationLoader loader;
  private final RewrittenClasses classes;
  private final SortedMap<String, SortedSet<String>> users = new TreeMap<>();
  private int classesChecked;

  private MissingApi(ApplicationLoader loader) {
    this.loader = loader;
    classes = new RewrittenClasses(loader);
  }

  /**
   * Checks jars and directories of classes, less the copies of Spark and Scala inside them.
   *
   * @param classPath those jars, and Scala's if they get it
   */
  public static MissingApi in(List<Path> jars, List<Path> classPath) throws IOException {
    try (ApplicationLoader loader =
        new ApplicationLoader(classPath, MissingApi.class.getClassLoader())) {
      MissingApi found = new MissingApi(loader);
      for (Path jar : jars) {
        ClassFiles.forEach(jar, (name, file) -> found.check(name, file, jar));
      }
      return found;
    }
  }

  /** For each missing class or member, by its name in Spark, the classes that use it. */
  public SortedMap<String, SortedSet<String>> users() {
    return users;
  }

  public int classesChecked() {
    return classesChecked;
  }

  private void check(String name, Path file, Path jar) throws IOException {
    try {
      check(Files.readAllBytes(file));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new UsageException(
          name
              + " in "
              + jar
              + " is damaged, or too new to read ("
              + e
              + "). Build it again, with a lower --release.",
          e);
    }
  }

  private void check(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    if (classes.isLoadedFromJars(reader.getClassName())) {
      classesChecked++;
      References references = new References(reader.getClassName().replace('/', '.'));
      references.superclass(classes.superclassOf(reader));
      // A writer, because a visitor that wants nothing is shown no code.
      classes.rewrite(classFile).accept(new ClassRemapper(new ClassWriter(0), references), 0);
    }
  }

  private static String sparkName(String binaryName) {
    return binaryName.startsWith(StandIns.PREFIX)
        ? binaryName.substring(StandIns.PREFIX.length())
        : SparkNames.toSpark(binaryName);
  }

  /** Renames nothing: a remapper is simply shown every name that a class mentions. */
  private final class References extends Remapper {
    private final String user;

    References(String user) {
      super(Opcodes.ASM9);
      this.user = user;
    }

    @Override
    public String map(String type) {
      if (type.startsWith(STAND_INS)) {
        add(sparkName(type.replace('/', '.')));
      } else if (isMissingRelocated(type)) {
        add(type.replace('/', '.'));
      }
      return type;
    }

    void superclass(String type) {
      map(type);
      String name = type.replace('/', '.');
      if (!SparkNames.toSpark(name).equals(name) && isFinal(name)) {
        add(sparkName(name) + ", as a superclass");
      }
    }

    private static boolean isFinal(String weftClass) {
      try {
        return Modifier.isFinal(
            Class.forName(weftClass, false, MissingApi.class.getClassLoader()).getModifiers());
      } catch (ClassNotFoundException e) {
        throw new LinkageError("The table of Spark's names lists " + weftClass, e);
      }
    }

    @Override
    public String mapMethodName(String owner, String name, String descriptor) {
      member(owner, name, descriptor);
      return name;
    }

    @Override
    public String mapFieldName(String owner, String name, String descriptor) {
      member(owner, name, descriptor);
      return name;
    }

    /** Those libraries have optional parts that Spark leaves out too. */
    private boolean isMissingRelocated(String type) {
      return type.startsWith(RELOCATED)
          && !user.replace('.', '/').startsWith(RELOCATED)
          && loader.findResource(type + ".class") == null;
    }

    private void member(String owner, String name, String descriptor) {
      classes
          .whereMissing(owner, name, descriptor)
          .ifPresent(
              type ->
                  add(
                      sparkName(type.replace('/', '.'))
                          + (name.equals("<init>") ? "" : "." + name)
                          + (descriptor.startsWith("(") ? parameters(descriptor) : "")));
    }

    private String parameters(String descriptor) {
      StringJoiner parameters = new StringJoiner(", ", "(", ")");
      for (Type parameter : Type.getArgumentTypes(descriptor)) {
        String type = parameter.getClassName();
        parameters.add(type.substring(type.lastIndexOf('.') + 1));
      }
      return parameters.toString();
    }

    private void add(String missing) {
      users.computeIfAbsent(missing, first -> new TreeSet<>()).add(user);
    }
  }
}
