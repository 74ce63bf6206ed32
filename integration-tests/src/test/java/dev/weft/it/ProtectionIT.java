package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import jobs.Spilling;
import org.apache.hadoop.yarn.api.records.ApplicationAccessType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Protection that a setting asks for is given, or refused aloud. Needs {@code -Pclusters}. */
@Tag("clusters")
class ProtectionIT extends OnYarn {
  static final List<String> FOR_PAGES =
      List.of(
          "spark.ui.filters=my.LoginFilter",
          "spark.acls.enable=true",
          "spark.history.ui.acls.enable=true",
          "spark.ssl.enabled=true");

  @TempDir Path directory;

  private static String keyOf(String setting) {
    return setting.substring(0, setting.indexOf('='));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"spark.network.crypto.enabled", "spark.authenticate.enableSaslEncryption"})
  void theDriverSpeaksTls(String key) throws Exception {
    int port = Weft.freePort();
    Gate gate = Gate.create();
    // The driver makes up its certificate, so there is nothing to check it against.
    SSLContext tls = SSLContext.getInstance("TLSv1.3");
    tls.init(null, InsecureTrustManagerFactory.INSTANCE.getTrustManagers(), null);
    try (Command submit =
        Yarn.submit(
            "--num-executors 1 --conf ? --conf spark.driver.port=? --class jobs.Paused ? ?",
            key + "=true",
            port,
            Weft.JOBS,
            gate)) {
      gate.held(submit);

      try (SSLSocket socket =
          (SSLSocket) tls.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port)) {
        assertThatCode(socket::startHandshake).doesNotThrowAnyException();
      }
      gate.open();
      submit.succeeds();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"shuffle", "spill", "cache"})
  void scratchFilesHoldNoLegibleRecord(String kind) throws IOException {
    Gate gate = Gate.create();
    try (Command submit =
        Weft.submit(
            """
            --master local[1] --conf spark.io.encryption.enabled=true --conf spark.local.dir=?
            --conf weft.memory.budget=256k --conf spark.ui.enabled=false --class jobs.Spilling ? ?""",
            directory,
            Weft.JOBS,
            gate)) {
      gate.held(submit);

      try (Stream<Path> tree = Files.walk(directory)) {
        assertThat(tree.filter(file -> file.getFileName().toString().startsWith(kind + "-")))
            .isNotEmpty()
            .allSatisfy(
                file ->
                    assertThat(
                            Files.readString(file, StandardCharsets.ISO_8859_1)
                                .contains(Spilling.WORD))
                        .as("%s is legible", file.getFileName())
                        .isFalse());
      }
      gate.open();
      assertThat(submit.succeeds().out()).isEqualTo(Spilling.ROWS + "\n");
    }
  }

  @ParameterizedTest
  @CsvSource({"spark.ui.view.acls, VIEW_APP", "spark.modify.acls, MODIFY_APP"})
  void accessListsReachYarn(String key, ApplicationAccessType access) throws IOException {
    Command submit =
        Yarn.submit("--num-executors 1 --conf ? --class jobs.Count ?", key + "=bob", Weft.JOBS)
            .succeeds();

    assertThat(Yarn.allowed(Yarn.idOf(submit), access, "bob", "eve")).containsExactly("bob");
  }

  @ParameterizedTest
  @FieldSource("FOR_PAGES")
  void theLivePagesStayOffWithAWarning(String setting) throws IOException {
    int port = Weft.freePort();
    Gate gate = Gate.create();
    try (Command submit =
        Weft.submit(
            """
            --conf ? --conf spark.ui.enabled=true --conf spark.ui.port=?
            --conf spark.driver.bindAddress=127.0.0.1 --class jobs.Paused ? ?""",
            setting,
            port,
            Weft.JOBS,
            gate)) {
      gate.held(submit);

      assertThat(Weft.isListening(port)).as("the pages' port is open").isFalse();
      gate.open();
      assertThat(submit.succeeds().err()).contains(keyOf(setting) + " asks");
    }
  }

  @ParameterizedTest
  @FieldSource("FOR_PAGES")
  void theHistoryServerRefusesToStart(String setting) throws IOException {
    String started = "The history server is at";
    Path file =
        Files.write(
            directory.resolve("history.conf"),
            List.of(
                setting,
                "spark.history.fs.logDirectory=" + directory.toUri(),
                "spark.history.ui.port=0",
                "weft.history.ui.bindAddress=127.0.0.1"));
    try (Command server =
        Weft.script(
            "start-history-server.sh",
            Weft.words("--foreground --properties-file ?", file),
            Map.of(),
            "")) {
      await()
          .atMost(Command.PATIENCE)
          .until(() -> !server.process().isAlive() || server.out().contains(started));

      assertThat(server.out()).doesNotContain(started);
      assertThat(server.exitsWith(1).err()).contains(keyOf(setting) + " asks");
    }
  }
}
