package dev.weft.compat;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/** Keeps from an application the providers that it would find by searching, and be harmed by. */
final class ServiceFiles {
  static final String DIRECTORY = "META-INF/services/";

  /**
   * Hadoop needs these jars, and names their classes itself. Spark has them only under other names,
   * so there they change neither a program's JSON nor its XML parser.
   */
  private static final List<String> HADOOPS_JARS =
      List.of("/jackson-module-jaxb-annotations-", "/woodstox-core-");

  private static final String JACKSONS_MODULES =
      DIRECTORY + "com.fasterxml.jackson.databind.Module";

  /** Comes with Spark, and cannot start without Scala, which fails the search for all modules. */
  private static final String SCALA_MODULE =
      "com.fasterxml.jackson.module.scala.DefaultScalaModule";

  private ServiceFiles() {}

  /** Whether a resource from Weft's jars is a service file that is not meant for applications. */
  static boolean isHadoops(String name, URL resource) {
    return name.startsWith(DIRECTORY)
        && HADOOPS_JARS.stream().anyMatch(resource.getPath()::contains);
  }

  /** One of the application's resources, less the providers that cannot run without Scala. */
  static URL runnablePartOf(String name, URL resource) throws IOException {
    if (!name.equals(JACKSONS_MODULES)) {
      return resource;
    }
    String text = textOf(resource);
    // A fat jar may have merged the files of several modules.
    return text.contains(SCALA_MODULE)
        ? new URL(null, resource.toString(), new Content(text.replace(SCALA_MODULE, "")))
        : resource;
  }

  /** The internal names of the classes that some service files list. */
  static List<String> providersIn(Enumeration<URL> files) throws IOException {
    List<String> providers = new ArrayList<>();
    for (URL file : Collections.list(files)) {
      textOf(file)
          .lines()
          .map(line -> line.replaceFirst("#.*", "").strip().replace('.', '/'))
          .filter(name -> !name.isEmpty())
          .forEach(providers::add);
    }
    return providers;
  }

  private static String textOf(URL resource) throws IOException {
    URLConnection connection = resource.openConnection();
    connection.setUseCaches(false);
    try (InputStream in = connection.getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static final class Content extends URLStreamHandler {
    private final String text;

    Content(String text) {
      this.text = text;
    }

    @Override
    protected URLConnection openConnection(URL address) {
      return new URLConnection(address) {
        @Override
        public void connect() {}

        @Override
        public InputStream getInputStream() {
          return new ByteArrayInputStream(text.getBytes(UTF_8));
        }
      };
    }
  }
}
