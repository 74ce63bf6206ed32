package dev.weft.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Joins the programming guide's snippets into one program, and runs it. */
class GuideTest {
  private static final String IMPORTS =
      Stream.of("dev.weft.api", "dev.weft.core", "java.nio.file", "java.util")
          .map(name -> "import " + name + ".*;")
          .collect(Collectors.joining());

  @Test
  void snippetsCompileAndPrintWhatTheySay(@TempDir Path directory) throws Exception {
    String code =
        Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../docs/programming-guide.md")))
            .results()
            .map(snippet -> snippet.group(1))
            .collect(Collectors.joining());
    List<String> promised =
        Pattern.compile("// prints (.*)")
            .matcher(code)
            .results()
            .map(line -> line.group(1))
            .toList();
    Path source =
        Files.writeString(
            directory.resolve("Guide.java"),
            IMPORTS
                + "public class Guide { public static void run() throws Exception {\n"
                + code
                + "}}");
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(System.out, System.err, "-proc:none", source.toString()))
        .isZero();

    ClassLoader original = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {directory.toUri().toURL()}, original)) {
      Thread.currentThread().setContextClassLoader(loader);
      Method guide = loader.loadClass("Guide").getMethod("run");
      assertThat(Printed.by(() -> guide.invoke(null))).hasSizeGreaterThan(5).isEqualTo(promised);
    } finally {
      Thread.currentThread().setContextClassLoader(original);
    }
  }
}
