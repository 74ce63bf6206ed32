package dev.weft.benchmarks.peer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Reads Spark's published classes, and fails for any public member that Weft lacks without a
 * reason.
 */
class WholeApiIT {
  private static final String API = "org.apache.spark.api.java.";
  private static final List<String> CLASSES =
      List.of(
          "JavaSparkContext",
          "JavaRDDLike",
          "JavaRDD",
          "JavaPairRDD",
          "JavaDoubleRDD",
          "JavaHadoopRDD",
          "JavaNewHadoopRDD",
          "JavaFutureAction",
          "Optional");

  private static final String SCALAS = "there only with Scala's library: see WholeScalaApiIT";

  /** The members that are left out, by a type in their signature, with the reason. */
  private static final Map<String, String> EXCLUDED =
      Map.of(
          "ClassTag",
          SCALAS,
          "Seq",
          SCALAS,
          "ResourceProfile",
          "resource profiles",
          "ResourceInformation",
          "resource profiles");

  private static URLClassLoader weft;
  private static Map<String, String> names;

  @BeforeAll
  @SuppressWarnings("unchecked")
  static void loadWeft() throws Exception {
    List<URL> jars = new ArrayList<>();
    for (File jar : new File("../assembly/target/lib").listFiles()) {
      jars.add(jar.toURI().toURL());
    }
    weft = new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    names =
        (Map<String, String>)
            weft.loadClass("dev.weft.compat.SparkNames").getMethod("table").invoke(null);
  }

  @AfterAll
  static void close() throws IOException {
    weft.close();
  }

  private static String nameInWeft(Class<?> type) {
    return type.isArray()
        ? nameInWeft(type.getComponentType()) + "[]"
        : names.getOrDefault(type.getName(), type.getName());
  }

  /** By erased signature. Scala's compiler marks what it generates with a dollar sign. */
  private static Map<String, Executable> members(Class<?> type) {
    Map<String, Executable> members = new TreeMap<>();
    Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getConstructors()))
        .filter(member -> !member.getName().contains("$"))
        .forEach(
            member -> {
              String head =
                  member instanceof Method method
                      ? (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                          + nameInWeft(method.getReturnType())
                          + " "
                          + method.getName()
                      : "new";
              members.put(
                  head + Stream.of(member.getParameterTypes()).map(WholeApiIT::nameInWeft).toList(),
                  member);
            });
    return members;
  }

  private static Stream<String> typesOf(Executable member) {
    return Stream.concat(
        Stream.of(member.getParameterTypes()).map(Class::getName),
        member instanceof Method method
            ? Stream.of(method.getGenericReturnType().getTypeName())
            : Stream.of());
  }

  @Test
  void hasEveryPublicMemberButTheListedOnes() throws Exception {
    String manual = Files.readString(Path.of("../docs/spark-compatibility.md"));
    List<String> missing = new ArrayList<>();
    int present = 0;
    for (String name : CLASSES) {
      Set<String> ours = members(weft.loadClass(names.get(API + name))).keySet();
      for (Map.Entry<String, Executable> member :
          members(Class.forName(API + name, false, getClass().getClassLoader())).entrySet()) {
        String excuse =
            EXCLUDED.keySet().stream()
                .filter(
                    type ->
                        typesOf(member.getValue())
                            .anyMatch(used -> used.matches(".*\\." + type + "\\b.*")))
                .findFirst()
                .orElse(null);
        if (ours.contains(member.getKey())) {
          present++;
        } else if (excuse == null) {
          missing.add(name + ": " + member.getKey());
        } else if (!EXCLUDED.get(excuse).equals(SCALAS)) {
          System.out.println(
              "Left out: " + name + ": " + member.getKey() + ": " + EXCLUDED.get(excuse));
          assertThat(manual)
              .contains(
                  "`"
                      + (member.getValue() instanceof Method method
                          ? method.getName()
                          : "new " + name));
        }
      }
    }
    assertThat(missing).isEmpty();
    assertThat(present).isGreaterThan(600);
  }

  /**
   * A compiled call says whether its target is an interface, and fails to link if that is wrong.
   */
  @Test
  void mapsClassesToClassesAndInterfacesToInterfaces() throws Exception {
    for (Map.Entry<String, String> name : names.entrySet()) {
      Class<?> ours = weft.loadClass(name.getValue());
      // Spark's SQL is not on this class path, and scala.Serializable exists only in Scala 2.12.
      if (!name.getKey().contains(".sql.") && !name.getKey().equals("scala.Serializable")) {
        assertThat(ours.isInterface())
            .as(name.getKey())
            .isEqualTo(
                Class.forName(name.getKey(), false, getClass().getClassLoader()).isInterface());
      }
    }
  }
}
