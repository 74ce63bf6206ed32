package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.JarURLConnection;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.hadoop.fs.FileUtil;

/** The tarball, unpacked once, and the jars that the tests submit. */
final class Weft {
  static final Path CHECKOUT = Path.of(System.getProperty("checkout"));
  static final String CLASSES =
      CHECKOUT.resolve("integration-tests/target/test-classes").toString();
  static final Path WORK;
  static final Path HOME;

  /** The package "jobs". */
  static final String JOBS;

  /** The same with Spark and Scala inside, and with WordCount as its main class. */
  static final String FAT_JOBS;

  static {
    try {
      WORK = CHECKOUT.resolve("integration-tests/target/work");
      FileUtil.fullyDelete(WORK.toFile());
      Files.createDirectories(WORK);
      String name = "weft-" + System.getProperty("version");
      Command.run(
          "tar",
          "-xzf",
          CHECKOUT.resolve("assembly/target/" + name + ".tar.gz").toString(),
          "-C",
          WORK.toString());
      HOME = WORK.resolve(name);
      Files.writeString(
          HOME.resolve("conf/spark-defaults.conf"),
          "spark.executor.extraJavaOptions " + Command.QUICK_JVM);

      JOBS = WORK.resolve("the jobs.jar").toString();
      tool("jar", "cf", JOBS, "-C", CLASSES, "jobs");
      FAT_JOBS = WORK.resolve("fat jobs.jar").toString();
      tool("jar", "cfe", FAT_JOBS, "jobs.WordCount", "-C", CLASSES, "jobs");
      bundle(
          Path.of(FAT_JOBS),
          "org/apache/spark/api/java/JavaRDD.class",
          "org/apache/spark/api/java/function/Function.class",
          "scala/Tuple2.class");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Weft() {}

  /** Runs one of the JDK's tools in this JVM. */
  static void tool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }

  /** Adds to a jar all classes of the jars that hold these. */
  private static void bundle(Path jar, String... members) throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    Set<Path> sources = new LinkedHashSet<>(List.of(jar));
    for (String member : members) {
      URL source =
          ((JarURLConnection) Weft.class.getResource("/" + member).openConnection())
              .getJarFileURL();
      sources.add(Path.of(URI.create(source.toString())));
    }
    for (Path source : sources) {
      try (ZipFile zip = new ZipFile(source.toFile())) {
        for (ZipEntry entry : Collections.list(zip.entries())) {
          entries.putIfAbsent(entry.getName(), zip.getInputStream(entry).readAllBytes());
        }
      }
    }
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
      zip.setLevel(1);
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
  }

  /**
   * Splits the first text at its spaces, and puts one of the values, whole, in place of each "?". A
   * word may also end in "?".
   */
  static List<String> words(String line, Object... values) {
    Iterator<Object> next = List.of(values).iterator();
    return Stream.of(line.strip().split("\\s+"))
        .map(word -> word.endsWith("?") ? word.substring(0, word.length() - 1) + next.next() : word)
        .toList();
  }

  static Command script(
      String name, List<String> arguments, Map<String, String> environment, String input)
      throws IOException {
    List<String> command =
        new ArrayList<>(List.of(HOME.resolve("scripts").resolve(name).toString()));
    command.addAll(arguments);
    return new Command(command, environment, input);
  }

  /** Starts submit with no Hadoop configuration. */
  static Command submit(String line, Object... values) throws IOException {
    return script("submit", words(line, values), Map.of(), "");
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  static boolean isListening(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }
}
