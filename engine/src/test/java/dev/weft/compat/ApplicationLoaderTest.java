package dev.weft.compat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.weft.core.Tuple2;
import java.io.IOException;
import java.io.ObjectStreamClass;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;

/** Runs a program that is compiled against, and bundled with, a few classes with Spark's names. */
class ApplicationLoaderTest {
  private static final List<String> LIBRARIES =
      List.of(
          "package scala; public interface Serializable extends java.io.Serializable {}",
          """
          package scala;
          public class Tuple2<A, B> implements Serializable {
            public Tuple2(A a, B b) {}
            public A _1() { return null; }
            public int rare(String text) { return 0; }
            public String toString() { return "bundled"; }
          }""",
          """
          package org.apache.spark.api.java.function;
          public interface Function<T, R> extends java.io.Serializable {
            R call(T value) throws Exception;
          }""",
          "package org.apache.spark.sql; public interface Row { int size(); }",
          "package org.apache.spark.sql; public class AnalysisException extends RuntimeException {}",
          "package org.apache.spark; public class Beacon { public Beacon(int size) {} }",
          "package org.apache.spark.examples; public class Pi {}",
          "package org.sparkproject.guava; public class Lists {}",
          "package app; public class Shady { Object lists = new org.sparkproject.guava.Lists(); }",
          "package org.objectweb.asm; public class Label {}",
          "package org.slf4j; public interface Logger {}",
          "package dev.weft.examples; public class Sample {}");
  private static final List<String> PROGRAM =
      List.of(
          "package app; public class Listener extends org.apache.spark.Beacon {"
              + " Listener() { super(1); } }",
          """
          package app;
          public class Order implements java.io.Serializable, scala.Serializable {
            public scala.Tuple2<String, String> line;
          }""",
          """
          package app;
          import java.io.*;
          import org.apache.spark.api.java.function.Function;
          import org.apache.spark.sql.*;
          import scala.Tuple2;
          public class Main {
            static Object ship(Function<Tuple2<String, Integer>, Object> f) throws Exception {
              var bytes = new ByteArrayOutputStream();
              new ObjectOutputStream(bytes).writeObject(f);
              var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()));
              return ((Function) in.readObject()).call(new Tuple2<>("a", 1));
            }
            public static Object lambda() throws Exception { return ship(t -> t._1() + "!"); }
            public static Object inherited() throws Exception { return ship(Tuple2::toString); }
            public static Object text() { return "scala/Tuple2"; }
            public static Object byName() throws Exception { return Class.forName("scala.Tuple2"); }
            public static Object byNameIn() throws Exception {
              return Class.forName("scala.Tuple2", true, Main.class.getClassLoader());
            }
            static int size(Row row) {
              try { return row.size(); } catch (AnalysisException e) { return -1; }
            }
            public static Object sql() { return size(null); }
            public static Object method() { return new Tuple2<>(1, 2).rare(""); }
            public static Object type() {
              return new org.apache.spark.Beacon(System.nanoTime() > 0 ? 1 : 2);
            }
            public static Object fields() {
              return java.util.stream.Stream.of(Order.class).map(Class::getDeclaredFields)
                  .findAny().get().length + " " + Order.class.getDeclaredFields().length;
            }
            public static Object subclass() { return new Listener(); }
          }""");

  @TempDir static Path dir;
  private static Path classes;
  private static ApplicationLoader loader;

  @BeforeAll
  static void buildFatJar() throws IOException {
    classes = Files.createDirectory(dir.resolve("the classes"));
    List<String> arguments = new ArrayList<>(List.of("-d", classes.toString(), "-proc:none"));
    for (String source : Stream.concat(LIBRARIES.stream(), PROGRAM.stream()).toList()) {
      Matcher name = Pattern.compile("public (?:class|interface) (\\w+)").matcher(source);
      assertThat(name.find()).isTrue();
      arguments.add(Files.writeString(dir.resolve(name.group(1) + ".java"), source).toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().put(Attributes.Name.IMPLEMENTATION_VERSION, "7");
    Path jar = dir.resolve("my app.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        Stream<Path> files = Files.walk(classes)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        out.putNextEntry(new JarEntry(classes.relativize(file).toString()));
        Files.copy(file, out);
      }
    }
    loader = new ApplicationLoader(List.of(jar), ApplicationLoaderTest.class.getClassLoader());
  }

  @AfterAll
  static void close() throws IOException {
    loader.close();
  }

  private static Object run(String method) throws Throwable {
    try {
      return loader.loadClass("app.Main").getMethod(method).invoke(null);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  @Test
  void lambdasAndMethodReferencesSurviveSerialization() throws Throwable {
    assertThat(run("lambda")).isEqualTo("a!");
    assertThat(run("inherited")).isEqualTo("(a,1)");
  }

  @Test
  void leavesTheProgramsOwnStringsAlone() throws Throwable {
    assertThat(run("text")).isEqualTo("scala/Tuple2");
  }

  @Test
  void findsWeftsClassBySparksName() throws Throwable {
    assertThat(run("byName")).isEqualTo(Tuple2.class);
    assertThat(run("byNameIn")).isEqualTo(Tuple2.class);
    assertThat(loader.loadClass("scala.Tuple2")).isEqualTo(Tuple2.class);
  }

  @Test
  void namesWhatIsMissingAtThePointOfUse() {
    assertThatThrownBy(() -> run("sql"))
        .hasMessageStartingWith("Weft has no SQL, so org.apache.spark.sql.Row.size()")
        .hasMessageContaining("app.Main.size, line 21");
    assertThatThrownBy(() -> run("method"))
        .hasMessageStartingWith("Weft does not have scala.Tuple2.rare(String).");
    assertThatThrownBy(() -> run("type"))
        .hasMessageStartingWith("Weft does not have org.apache.spark.Beacon.");
    assertThatThrownBy(() -> run("subclass")).hasMessageContaining("extended by app.Listener");
    assertThatThrownBy(() -> loader.loadClass("org.apache.spark.Beacon"))
        .isInstanceOf(ClassNotFoundException.class);
  }

  @Test
  void prefersTheApplicationsLibrariesExceptTheSharedOnes() throws Exception {
    assertThat(loader.loadClass("org.objectweb.asm.Label").getClassLoader()).isSameAs(loader);
    assertThat(loader.getResource("org/objectweb/asm/Label.class").toString()).contains("app.jar");
    assertThat(loader.loadClass("org.slf4j.Logger")).isEqualTo(Logger.class);
    assertThat(loader.loadClass("dev.weft.examples.Sample").getClassLoader()).isSameAs(loader);
  }

  @Test
  void tellsTheApplicationsClassesUnderSparksPackageFromABundledSpark() throws Exception {
    assertThat(loader.loadClass("org.apache.spark.examples.Pi").getClassLoader()).isSameAs(loader);
    Path alone = Files.createDirectories(dir.resolve("alone/org/apache/spark"));
    Files.copy(classes.resolve("org/apache/spark/Beacon.class"), alone.resolve("Beacon.class"));
    try (ApplicationLoader both =
        new ApplicationLoader(List.of(dir.resolve("alone"), classes), loader.getParent())) {
      assertThat(both.loadClass("app.Listener").getSuperclass().getName())
          .isEqualTo("org.apache.spark.Beacon");
      assertThatThrownBy(() -> both.loadClass("org.apache.spark.sql.Row"))
          .hasMessageStartingWith("Weft has no SQL");
    }
  }

  @Test
  void sparksStubAloneDoesNotMakeAJarSparks() throws Exception {
    Path root = dir.resolve("stubbed");
    Path spark = Files.createDirectories(root.resolve("org/apache/spark/unused")).getParent();
    Files.copy(classes.resolve("org/apache/spark/Beacon.class"), spark.resolve("Beacon.class"));
    Files.createFile(spark.resolve("unused/UnusedStubClass.class"));
    try (ApplicationLoader own = new ApplicationLoader(List.of(root), loader.getParent())) {
      assertThat(own.loadClass("org.apache.spark.Beacon").getClassLoader()).isSameAs(own);
    }
    Files.createDirectories(root.resolve("META-INF/maven/org.apache.spark"));
    try (ApplicationLoader sparks = new ApplicationLoader(List.of(root), loader.getParent())) {
      assertThatThrownBy(() -> sparks.loadClass("org.apache.spark.Beacon"))
          .hasMessageStartingWith("Weft does not have");
    }
  }

  @Test
  void theCheckListsSparksRelocatedLibrariesUnlessTheJarsHaveThem() throws IOException {
    Path app = Files.createDirectories(dir.resolve("shady/app"));
    Files.copy(classes.resolve("app/Shady.class"), app.resolve("Shady.class"));

    assertThat(MissingApi.in(List.of(app.getParent()), List.of(app.getParent())).users())
        .containsOnlyKeys("org.sparkproject.guava.Lists");
    assertThat(MissingApi.in(List.of(classes), List.of(classes)).users())
        .doesNotContainKey("org.sparkproject.guava.Lists");
  }

  @Test
  void weftsJacksonHeedsTheApplicationsOwnAnnotations() throws Exception {
    Path annotations =
        Path.of(JsonProperty.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path source =
        Files.writeString(
            dir.resolve("Bean.java"),
            "public class Bean { @com.fasterxml.jackson.annotation.JsonProperty(\"b\") public int a; }");
    Path bean = Files.createDirectory(dir.resolve("bean"));
    Path pom = bean.resolve("META-INF/maven/com.fasterxml.jackson.core/jackson-annotations");
    Files.writeString(Files.createDirectories(pom).resolve("pom.properties"), "version=2.999");
    ToolProvider.getSystemJavaCompiler()
        .run(
            null,
            null,
            null,
            "-proc:none",
            "-cp",
            annotations.toString(),
            "-d",
            bean.toString(),
            source.toString());
    try (ApplicationLoader own =
        new ApplicationLoader(List.of(bean, annotations), loader.getParent())) {
      Class<?> mapper = own.loadClass("com.fasterxml.jackson.databind.ObjectMapper");

      assertThat(
              mapper
                  .getMethod("writeValueAsString", Object.class)
                  .invoke(
                      mapper.getConstructor().newInstance(),
                      own.loadClass("Bean").getConstructor().newInstance()))
          .isEqualTo("{\"b\":0}");
    }
  }

  @Test
  void namesTheArtifactOfALibraryThatOnlySparkShips() {
    assertThatThrownBy(() -> loader.loadClass("com.ibm.icu.text.Collator"))
        .isInstanceOf(ClassNotFoundException.class)
        .hasMessageContaining("--packages com.ibm.icu:icu4j:");
    assertThatThrownBy(() -> loader.loadClass("org.apache.hadoop.mapred.YARNRunner"))
        .hasMessageContaining("--packages org.apache.hadoop:hadoop-mapreduce-client-jobclient:");
    assertThatThrownBy(() -> loader.loadClass("org.apache.hadoop.shaded.org.Any"))
        .hasMessageContaining("--packages org.apache.hadoop:hadoop-client-runtime:");
    assertThatThrownBy(() -> loader.loadClass("org.sparkproject.guava.base.Joiner"))
        .hasMessageContaining("--jars the jar of org.apache.spark:spark-network-common_2.13:");
    assertThatThrownBy(() -> loader.loadClass("com.ibm.Other")).hasMessage("com.ibm.Other");
  }

  @Test
  void keepsTheDefaultSerialVersionUid() throws Exception {
    try (URLClassLoader plain = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      assertThat(ObjectStreamClass.lookup(loader.loadClass("app.Order")).getSerialVersionUID())
          .isEqualTo(ObjectStreamClass.lookup(plain.loadClass("app.Order")).getSerialVersionUID());
    }
  }

  @Test
  void showsNoAddedFieldToReflection() throws Throwable {
    assertThat(run("fields")).isEqualTo("1 1");
  }

  @Test
  void knowsWhereAClassCameFrom() throws Exception {
    assertThat(loader.loadClass("app.Main").getPackage().getImplementationVersion()).isEqualTo("7");
    try (ApplicationLoader later = new ApplicationLoader(List.of(), loader.getParent())) {
      later.add(classes);
      URL origin = later.loadClass("app.Main").getProtectionDomain().getCodeSource().getLocation();
      assertThat(Path.of(origin.toURI())).isEqualTo(classes);
    }
  }

  @Test
  void translatesNamesBothWays() {
    assertThat(SparkNames.toWeft("[[Lscala.Tuple2;")).isEqualTo(Tuple2[][].class.getName());
    assertThat(SparkNames.toSpark("dev.weft.core.Seq")).isEqualTo("scala.collection.immutable.Seq");
    assertThat(SparkNames.toSpark("java.io.Serializable")).isEqualTo("java.io.Serializable");
  }
}
