package dev.weft.benchmarks.harness;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Weft's history server or Spark's, on a free port of loopback. */
final class HistoryProcess implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final long started = System.nanoTime();
  private final int port;
  private final Path log;
  private final Process process;

  HistoryProcess(Engine engine, Path directory, String heap) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    log = Files.createDirectories(Checkout.LOGS).resolve("history-" + engine + ".log");
    Path settings =
        Files.writeString(
            log.resolveSibling("history.conf"),
            "spark.history.fs.logDirectory "
                + directory
                + "\nspark.history.ui.port "
                + port
                + "\n");
    List<String> command =
        new ArrayList<>(
            engine == Engine.WEFT
                ? List.of(Checkout.script("start-history-server.sh"), "--foreground")
                : List.of(
                    Checkout.JAVA,
                    "@" + Checkout.SPARK_OPTIONS,
                    "-Xmx" + heap,
                    "-cp",
                    Files.readString(Checkout.BUILT.resolve("spark.classpath")),
                    "org.apache.spark.deploy.history.HistoryServer"));
    command.addAll(List.of("--properties-file", settings.toString()));
    ProcessBuilder builder = Run.isolated(command, log);
    builder.environment().put("SPARK_DAEMON_MEMORY", heap);
    process = builder.start();
  }

  /** Returns the seconds from the start of the process until it listed so many applications. */
  double awaitListed(int applications) throws IOException, InterruptedException {
    while (process.isAlive() && System.nanoTime() - started < PATIENCE.toNanos()) {
      try {
        if (History.values(fetch("").body(), "completed").size() == applications) {
          return (System.nanoTime() - started) / 1e9;
        }
      } catch (ConnectException notYet) {
        // It is still starting.
      }
      // Asking more often would slow down what is being measured.
      process.waitFor(500, TimeUnit.MILLISECONDS);
    }
    throw new IOException(
        "A history server did not list " + applications + " applications. See " + log + ".");
  }

  /** What is below {@code /api/v1/applications}. */
  String get(String path) throws IOException, InterruptedException {
    HttpResponse<String> response = fetch(path);
    if (response.statusCode() != 200) {
      throw new IOException(path + " gave status " + response.statusCode() + ". See " + log + ".");
    }
    return response.body();
  }

  private HttpResponse<String> fetch(String path) throws IOException, InterruptedException {
    URI uri = URI.create("http://127.0.0.1:" + port + "/api/v1/applications" + path);
    return client.send(
        HttpRequest.newBuilder(uri).timeout(PATIENCE).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
