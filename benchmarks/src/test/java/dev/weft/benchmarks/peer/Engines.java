package dev.weft.benchmarks.peer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.spi.ToolProvider;

/** Submits programs to Spark and to Weft. */
final class Engines {
  static final String QUICK_JVM = "-XX:TieredStopAtLevel=1";
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  static final List<String> WEFT =
      List.of(Path.of("../scripts/submit").toAbsolutePath().toString());

  record Ending(int code, List<String> out, String err) {
    /** What a program that succeeded has printed to be compared. */
    List<String> answers() {
      assertThat(code).as(err).isZero();
      return out.stream().filter(line -> line.startsWith("> ")).toList();
    }
  }

  private Engines() {}

  static List<String> spark() throws IOException {
    return spark(sparkClassPath());
  }

  static List<String> spark(String classPath) {
    return List.of(
        JAVA,
        "@spark.options",
        QUICK_JVM,
        "-Dspark.driver.host=127.0.0.1",
        "-Dspark.driver.bindAddress=127.0.0.1",
        "-cp",
        classPath,
        "org.apache.spark.deploy.SparkSubmit");
  }

  static String sparkClassPath() throws IOException {
    return Files.readString(Path.of("target/spark.classpath")).strip();
  }

  static void tool(String name, List<String> arguments) {
    assertThat(
            ToolProvider.findFirst(name)
                .orElseThrow()
                .run(System.out, System.err, arguments.toArray(String[]::new)))
        .as(name)
        .isZero();
  }

  static Ending run(List<String> command, Path work, String name, Map<String, String> environment)
      throws Exception {
    Path log = work.resolve(name + ".log");
    Path answers = work.resolve(name + ".out");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(log.toFile()).redirectOutput(answers.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "LC_ALL",
                "C.UTF-8",
                "WEFT_CACHE_DIR",
                work.resolve("cache").toString()));
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("ends in time").isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Ending(process.exitValue(), Files.readAllLines(answers), Files.readString(log));
  }
}
