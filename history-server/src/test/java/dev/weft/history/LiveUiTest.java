package dev.weft.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weft.api.JavaSparkContext;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveUiTest {
  @TempDir Path logs;

  @Test
  void takesTheNextFreePortOnLoopbackAndFreesItAtTheEnd() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Http live;
      try (JavaSparkContext sc =
          Programs.context("live", logs, "spark.ui.port", "" + taken.getLocalPort())) {
        live = new Http(sc.sc().uiWebUrl().get());
        assertThat(live.url()).startsWith("http://127.0.0.1:");
        assertThat(URI.create(live.url()).getPort())
            .isBetween(taken.getLocalPort() + 1, taken.getLocalPort() + 16);
        await()
            .untilAsserted(
                () -> assertThat(live.page("/")).contains("Running", "No job has started"));
      }
      await()
          .untilAsserted(
              () -> assertThatThrownBy(() -> live.get("/")).isInstanceOf(ConnectException.class));

      try (JavaSparkContext sc =
          Programs.context(
              "no port",
              logs,
              "spark.ui.port",
              "" + taken.getLocalPort(),
              "spark.port.maxRetries",
              "0")) {
        assertThat(sc.sc().uiWebUrl().isDefined()).isFalse();
        assertThat(sc.parallelize(List.of(1, 2)).count()).isEqualTo(2);
      }
    }
  }

  @Test
  void keepsOnlyTheLatestJobsStagesAndTasksButCountsAll() throws Exception {
    try (JavaSparkContext sc =
        Programs.context(
            "many",
            logs,
            "spark.ui.retainedJobs",
            "3",
            "spark.ui.retainedStages",
            "4",
            "spark.ui.retainedTasks",
            "15")) {
      for (int job = 0; job < 300; job++) {
        sc.parallelize(Programs.numbers(10), 10).count();
      }
      Http live = new Http(sc.sc().uiWebUrl().get());
      String app = "/" + sc.sc().applicationId();

      await()
          .untilAsserted(
              () ->
                  assertThat(live.api(app + "/jobs?status=succeeded").findValuesAsText("jobId"))
                      .containsExactly("299", "298", "297"));
      JsonNode stages = live.api(app + "/stages?details=true");
      assertThat(stages.findValues("tasks").stream().map(JsonNode::size))
          .containsExactly(10, 5, 0, 0);
      assertThat(stages.findValuesAsText("numCompleteTasks")).containsOnly("10");
      assertThat(live.page("/")).contains("The latest 3 of 300 are kept", "3,000");
    }
  }
}
