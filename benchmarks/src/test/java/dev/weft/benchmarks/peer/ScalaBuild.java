package dev.weft.benchmarks.peer;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The Scala tour for one version of Scala, and the Spark that it was built against. */
record ScalaBuild(String version) {
  private Path built() {
    return Path.of("../scala/tour-" + version, "target").toAbsolutePath();
  }

  String jar() {
    return built().resolve("tour.jar").toString();
  }

  String sparkClassPath() throws IOException {
    return Files.readString(built().resolve("spark.classpath")).strip();
  }

  String graphx() throws IOException {
    return Stream.of(sparkClassPath().split(File.pathSeparator))
        .filter(entry -> entry.contains("spark-graphx"))
        .findFirst()
        .orElseThrow();
  }
}
