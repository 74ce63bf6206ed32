package dev.weft.compat;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weft.conf.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/**
 * The jar that holds Scala's library and the Scala API for one version. An application has Scala if
 * this jar is among its own, and its classes then win over any copy. Thread-safe.
 */
final class ScalaRuntime implements Closeable {
  /** The entry by which the jar is known, whatever YARN has called it. It holds the version. */
  static final String MARKER = "META-INF/weft-scala-version";

  static final String DIALECT = "dev.weft.scala.ScalaDialect";

  /** Below this lie the classes as {@link ScalaLinker} has rewritten them. */
  static final String LINKED = "linked/";

  private final ScalaVersion version;
  final URL location;
  private final ZipFile jar;

  ScalaRuntime(Path path) throws IOException {
    jar = new ZipFile(path.toFile());
    location = path.toUri().toURL();
    try (InputStream in = jar.getInputStream(jar.getEntry(MARKER))) {
      version = ScalaVersion.labelled(new String(in.readAllBytes(), UTF_8).strip());
    }
  }

  static ScalaRuntime around(URL marker) {
    String text = marker.toString();
    try {
      return new ScalaRuntime(
          Path.of(URI.create(text.substring("jar:".length(), text.lastIndexOf("!/")))));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot open Scala's library in " + marker, e);
    }
  }

  boolean provides(String internalName) {
    return entryOf(internalName + ".class") != null;
  }

  /** Whether a class, by its binary name, is not renamed in an application that has this jar. */
  boolean keepsName(String name) {
    return name.startsWith("scala.") || provides(name.replace('.', '/'));
  }

  /** The jar also declares a shared class for the shell's compiler, which is never loaded. */
  private @Nullable ZipEntry entryOf(String resource) {
    boolean isShared =
        resource.startsWith("org/apache/spark/")
            && SparkNames.isShared(resource.replace(".class", "").replace('/', '.'));
    return isShared ? null : jar.getEntry(resource);
  }

  @Nullable URL find(String resource) {
    try {
      return resource.startsWith("META-INF/") || entryOf(resource) == null
          ? null
          : URI.create("jar:" + location + "!/" + resource).toURL();
    } catch (MalformedURLException | IllegalArgumentException unusualName) {
      return null;
    }
  }

  byte @Nullable [] read(String internalName) {
    ZipEntry entry = entryOf(internalName + ".class");
    if (entry == null) {
      return null;
    }
    try (InputStream in = jar.getInputStream(entry)) {
      return in.readNBytes((int) entry.getSize());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + entry + " from " + location, e);
    }
  }

  /** One of its classes as the loader is to define it, or null. */
  byte @Nullable [] toDefine(String name) {
    String internalName = name.replace('.', '/');
    byte[] linked = read(LINKED + internalName);
    return linked != null ? linked : read(internalName);
  }

  /** Refuses an application's class that another Scala has built. */
  void checkVersionOf(String name, byte[] classFile) {
    ScalaVersion built = ScalaVersion.of(new ClassReader(classFile));
    if (built != null && built != version) {
      throw new UsageException(built.refusal(name, version, "the application runs on"));
    }
  }

  @Override
  public void close() throws IOException {
    jar.close();
  }
}
