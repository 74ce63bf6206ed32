package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pages and the history server, with YARN and beside Spark's own. */
class HistoryIT extends OnYarn {
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .followRedirects(HttpClient.Redirect.NORMAL)
          .build();

  /**
   * Where the servers may differ. Spark words some errors otherwise. In an executor's figures it
   * counts broadcasts and the blocks of lost executors, and for the driver it gives those of the
   * whole JVM.
   */
  private static final String EXCUSED =
      ".*\\.(lastUpdated(Epoch)?|errorMessage)|.*allexecutors.*\\.(memoryUsed|rddBlocks|totalDuration|totalGCTime)";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"cluster", "client"})
  void yarnsLinkOpensTheLivePagesAndThenTheHistory(String mode) throws Exception {
    String history = "127.0.0.1:" + Weft.freePort();
    String logs = "hdfs:///logs/" + mode;
    Gate gate = Gate.create();
    Files.writeString(
        directory.resolve("spark-defaults.conf"),
        "spark.history.fs.logDirectory " + logs + "\nspark.history.ui.port 1\n");
    Map<String, String> environment = new HashMap<>(Yarn.ENVIRONMENT);
    environment.putAll(
        Map.of(
            "SPARK_CONF_DIR",
            directory.toString(),
            "SPARK_LOG_DIR",
            directory.resolve("the logs").toString(),
            "SPARK_HISTORY_OPTS",
            "-Dweft.history.ui.bindAddress=127.0.0.1 '-Dspark.history.ui.port="
                + history.split(":")[1]
                + "'"));

    try (Command submit =
        Yarn.submit(
            "--deploy-mode ? --name counted --conf spark.eventLog.enabled=true --conf spark.eventLog.dir=? --conf spark.yarn.historyServer.address=? --class jobs.Held ? ? ? ? driver",
            mode,
            logs,
            history,
            Weft.JOBS,
            Yarn.INPUT,
            Yarn.newOutput(),
            gate)) {
      gate.held(submit);
      ApplicationId id = Yarn.idOf(submit);
      String api = "http://" + history + "/api/v1/applications/" + id;
      assertThat(
              Weft.script("start-history-server.sh", List.of(), environment, "").succeeds().out())
          .contains("http://" + history);
      assertThat(
              Weft.script("start-history-server.sh", List.of(), environment, "").exitsWith(1).err())
          .contains("already running");

      URI tracking = URI.create(Yarn.CLIENT.getApplicationReport(id).getTrackingUrl());
      assertThat(tracking.getPath()).isEqualTo("/proxy/" + id + "/");
      await()
          .atMost(Command.PATIENCE)
          .untilAsserted(
              () -> assertThat(get(tracking).body()).contains("counted", "Running", "badge good"));
      URI stage = follow(follow(tracking, "jobs/job/"), "stages/stage/");
      assertThat(get(follow(stage, "stages/task/")).body())
          .contains("Shuffle records written", "containerlogs");
      assertThat(get(follow(stage, "weft.css")).headers().firstValue("Content-Type"))
          .hasValue("text/css");
      assertThat(get(stage).headers().firstValue("Content-Security-Policy")).isPresent();
      await()
          .atMost(Command.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(json(api + "/jobs").findValuesAsText("status"))
                      .containsExactly("SUCCEEDED"));

      gate.open();
      Yarn.assertEnded(submit.succeeds(), FinalApplicationStatus.SUCCEEDED);

      await()
          .atMost(Command.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(get(tracking).uri().toString())
                      .startsWith("http://" + history + "/history/" + id));
      assertThat(get(tracking).body()).contains("counted", "Finished");
      assertWordCount(api);
    } finally {
      assertThat(Weft.script("stop-history-server.sh", List.of(), environment, "").succeeds().out())
          .containsAnyOf("has stopped", "No history server");
    }
    assertThatThrownBy(() -> get(URI.create("http://" + history))).isInstanceOf(IOException.class);
  }

  private static void assertWordCount(String api) throws Exception {
    assertThat(json(api + "/jobs").findValuesAsText("status"))
        .containsExactly("SUCCEEDED", "SUCCEEDED");
    assertThat(json(api + "/stages").findValuesAsText("status"))
        .containsExactly("COMPLETE", "SKIPPED", "COMPLETE", "COMPLETE");
    JsonNode map = json(api + "/stages/0/0");
    JsonNode save = json(api + "/stages/3/0");
    assertThat(map.path("inputRecords").asLong()).isEqualTo(Words.TEXT.lines().count());
    assertThat(map.path("inputBytes").asLong())
        .isCloseTo(
            Words.TEXT.getBytes(StandardCharsets.UTF_8).length, Percentage.withPercentage(20));
    assertThat(map.path("executorRunTime").asLong()).isPositive();
    assertThat(map.path("peakExecutionMemory").asLong()).isPositive();
    assertThat(save.path("shuffleReadBytes").asLong())
        .isPositive()
        .isEqualTo(map.path("shuffleWriteBytes").asLong());
    assertThat(save.path("outputRecords").asLong()).isEqualTo(3000);
    assertThat(save.path("outputBytes").asLong()).isGreaterThan(3000);
    assertThat(json(api + "/allexecutors").findValuesAsText("id"))
        .containsExactly("driver", "1", "2");
  }

  @Test
  @Tag("thorough")
  void weftsServerAndSparksAgreeOnEachOthersLogs() throws Exception {
    Path logs = Files.createDirectory(directory.resolve("logs"));
    Path input = Files.write(directory.resolve("input"), Words.TEXT.lines().limit(500).toList());
    String job =
        " --conf spark.eventLog.enabled=true --conf spark.eventLog.dir=? --conf spark.eventLog.logBlockUpdates.enabled=true --conf spark.ui.enabled=false --class jobs.Varied ? ? ? ";
    Weft.submit(
            "--master local-cluster[2,1,512]" + job + "halt",
            logs,
            Weft.JOBS,
            input,
            directory.resolve("weft"))
        .succeeds();
    spark(
            Weft.words(
                "org.apache.spark.deploy.SparkSubmit --master local[2,2]" + job + "throw",
                logs,
                Weft.JOBS,
                input,
                directory.resolve("spark")))
        .succeeds();

    int ourPort = Weft.freePort();
    int theirPort = Weft.freePort();
    String ours = "http://127.0.0.1:" + ourPort + "/api/v1/applications";
    String theirs = "http://127.0.0.1:" + theirPort + "/api/v1/applications";
    Path settings =
        Files.writeString(
            directory.resolve("settings"),
            "spark.history.fs.logDirectory " + logs + "\nspark.history.ui.port " + ourPort);
    try (Command weft =
            Weft.script(
                "start-history-server.sh",
                Weft.words("--foreground --properties-file ?", settings),
                Map.of("SPARK_LOCAL_IP", "127.0.0.1"),
                "");
        Command spark =
            spark(
                Weft.words(
                    "-Dspark.history.fs.logDirectory=? -Dspark.history.ui.port=? org.apache.spark.deploy.history.HistoryServer",
                    logs,
                    theirPort))) {
      weft.until(() -> listsTwo(ours));
      spark.until(() -> listsTwo(theirs));

      for (String id : json(theirs).findValuesAsText("id")) {
        assertThat(json(theirs + "/" + id + "/jobs").findValuesAsText("status"))
            .containsExactly("FAILED", "SUCCEEDED", "SUCCEEDED");
        for (String resource :
            List.of(
                "",
                "/jobs",
                "/stages?details=true",
                "/stages/0/0/taskList?offset=1&length=1",
                "/stages/0/0/taskSummary",
                "/allexecutors",
                "/storage/rdd",
                "/environment")) {
          List<String> differences = new ArrayList<>();
          compare(
              id + resource,
              json(ours + "/" + id + resource),
              json(theirs + "/" + id + resource),
              differences);
          assertThat(differences).isEmpty();
        }
      }
    }
  }

  /** Every value that Weft gives must be Spark's. Spark gives more. */
  private static void compare(
      String path, JsonNode ours, JsonNode theirs, List<String> differences) {
    if (path.matches(EXCUSED)) {
      return;
    }
    if (ours.isObject()) {
      ours.properties()
          .forEach(
              field ->
                  compare(
                      path + "." + field.getKey(),
                      field.getValue(),
                      theirs.path(field.getKey()),
                      differences));
    } else if (ours.isArray() && ours.size() == theirs.size()) {
      List<JsonNode> mine = inOrder(ours);
      List<JsonNode> others = inOrder(theirs);
      IntStream.range(0, mine.size())
          .forEach(i -> compare(path + "[" + i + "]", mine.get(i), others.get(i), differences));
    } else if (!ours.equals(theirs)) {
      differences.add(path + " is " + ours + ", but Spark says " + theirs);
    }
  }

  /** Spark gives many of its lists in the order of a hash table. */
  private static List<JsonNode> inOrder(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false)
        .sorted(
            Comparator.comparing(
                item ->
                    !item.isObject()
                        ? item.toString()
                        : Stream.of("id", "jobId", "stageId", "attemptId", "address", "blockName")
                            .map(key -> item.path(key).toString())
                            .toList()
                            .toString()))
        .toList();
  }

  private static Command spark(List<String> words) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-Xmx1g",
                "@" + Weft.CHECKOUT.resolve("benchmarks/spark.options"),
                "-cp",
                Files.readString(Weft.CHECKOUT.resolve("benchmarks/target/spark.classpath"))));
    command.addAll(words);
    return new Command(command, Map.of("SPARK_LOCAL_IP", "127.0.0.1"), "");
  }

  private static boolean listsTwo(String api) throws InterruptedException {
    try {
      return new ObjectMapper()
              .readTree(send(URI.create(api)).body())
              .findValues("completed")
              .size()
          == 2;
    } catch (IOException starting) {
      return false;
    }
  }

  /** Where the first link on a page that holds some text leads, as a browser would work it out. */
  private static URI follow(URI page, String text) throws IOException, InterruptedException {
    Matcher link = Pattern.compile("href=\"([^\"]*" + text + "[^\"]*)\"").matcher(get(page).body());
    assertThat(link.find()).as("%s links to %s", page, text).isTrue();
    return page.resolve(link.group(1).replace("&amp;", "&"));
  }

  private static JsonNode json(String url) throws IOException, InterruptedException {
    return new ObjectMapper().readTree(get(URI.create(url)).body());
  }

  private static HttpResponse<String> get(URI uri) throws IOException, InterruptedException {
    HttpResponse<String> response = send(uri);
    assertThat(response.statusCode()).as("%s: %s", uri, response.body()).isEqualTo(200);
    return response;
  }

  private static HttpResponse<String> send(URI uri) throws IOException, InterruptedException {
    return HTTP.send(
        HttpRequest.newBuilder(uri).timeout(Command.PATIENCE).build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
