package dev.weft.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Times both history servers as they open one large log, and as they list many small ones. */
final class History {
  private static final int TASKS_PER_JOB = 10_000;
  private static final String WEFT_HEAP = "512m";

  private final Options options;
  private final List<Engine> engines;

  History(Options options) {
    this.options = options;
    engines =
        options.sparks().isEmpty()
            ? List.of(Engine.WEFT)
            : List.of(Engine.WEFT, Engine.SPARK_DEFAULT);
  }

  boolean run() throws IOException, InterruptedException {
    int jobs = (int) Math.max(1, Math.round(20 * options.scale()));
    int applications = (int) Math.max(1, Math.round(10_000 * options.scale()));
    Path large = logOf(jobs);
    Path many = copies(logOf(0), applications);

    Map<Engine, List<Double>> seconds = new EnumMap<>(Engine.class);
    boolean right = true;
    for (int run = 0; run < options.runs(); run++) {
      for (Engine engine : engines) {
        try (HistoryProcess server = start(engine, large)) {
          server.awaitListed(1);
          String id = values(server.get(""), "id").get(0);
          long before = System.nanoTime();
          String answer = server.get("/" + id + "/jobs");
          seconds
              .computeIfAbsent(engine, none -> new ArrayList<>())
              .add((System.nanoTime() - before) / 1e9);
          long tasks =
              values(answer, "numCompletedTasks").stream().mapToLong(Long::parseLong).sum();
          if (tasks != (long) jobs * TASKS_PER_JOB) {
            System.out.println("WRONG: " + engine + " counts " + tasks + " tasks");
            right = false;
          }
        }
      }
    }
    report(String.format(Locale.ROOT, "open %,d tasks", jobs * TASKS_PER_JOB), seconds);

    seconds.clear();
    for (Engine engine : engines) {
      try (HistoryProcess server = start(engine, many)) {
        seconds.put(engine, List.of(server.awaitListed(applications)));
      }
    }
    report(String.format(Locale.ROOT, "start and list %,d applications", applications), seconds);
    return right;
  }

  private HistoryProcess start(Engine engine, Path logs) throws IOException {
    return new HistoryProcess(engine, logs, heap(engine));
  }

  private String heap(Engine engine) {
    return engine == Engine.WEFT ? WEFT_HEAP : options.driverMemory();
  }

  private void report(String work, Map<Engine, List<Double>> seconds) {
    StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%-36s", work));
    List<Double> medians = new ArrayList<>();
    seconds.forEach(
        (engine, runs) -> {
          double median = runs.stream().sorted().toList().get(runs.size() / 2);
          medians.add(median);
          line.append(
              String.format(Locale.ROOT, "  %s (%s) %6.1f s", engine, heap(engine), median));
        });
    System.out.println(
        medians.size() < 2
            ? line
            : line.append(
                String.format(Locale.ROOT, "  ratio %.1f", medians.get(1) / medians.get(0))));
  }

  /** The values of every field of one name in a JSON text. */
  static List<String> values(String json, String field) {
    return Pattern.compile("\"" + field + "\"\\s*:\\s*\"?([\\w-]+)")
        .matcher(json)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  /** A directory with one log, which Weft writes the first time. The empty one is plain text. */
  private static Path logOf(int jobs) throws IOException, InterruptedException {
    Path directory = Checkout.DATA.resolve("history-" + jobs + "-jobs");
    if (!Files.exists(directory)) {
      Path draft = draft();
      Path log = Files.createDirectories(Checkout.LOGS).resolve("history-input.log");
      List<String> command =
          List.of(
              Checkout.script("submit"),
              "--master",
              "local[2]",
              "--conf",
              "spark.eventLog.enabled=true",
              "--conf",
              "spark.eventLog.dir=" + draft,
              "--conf",
              "spark.eventLog.compress=" + (jobs > 0),
              "--class",
              "dev.weft.benchmarks.jobs.ManyTasks",
              Checkout.JAR.toString(),
              Integer.toString(jobs));
      if (Run.isolated(command, log).start().waitFor() != 0) {
        throw new IOException("The event log could not be made. See " + log + ".");
      }
      Files.move(draft, directory);
    }
    return directory;
  }

  /** A directory with copies of a log under different ids. */
  private static Path copies(Path original, int count) throws IOException {
    Path directory = Checkout.DATA.resolve("history-" + count + "-applications");
    if (!Files.exists(directory)) {
      String events;
      try (Stream<Path> files = Files.walk(original)) {
        events =
            Files.readString(
                files
                    .filter(file -> file.getFileName().toString().startsWith("events_"))
                    .findFirst()
                    .orElseThrow());
      }
      String originalId = values(events, "App ID").get(0);
      Path draft = draft();
      for (int i = 0; i < count; i++) {
        String id = "local-" + i;
        Path folder = Files.createDirectory(draft.resolve("eventlog_v2_" + id));
        Files.createFile(folder.resolve("appstatus_" + id));
        Files.writeString(folder.resolve("events_1_" + id), events.replace(originalId, id));
      }
      Files.move(draft, directory);
    }
    return directory;
  }

  private static Path draft() throws IOException {
    return Files.createTempDirectory(Files.createDirectories(Checkout.DATA), "draft");
  }
}
