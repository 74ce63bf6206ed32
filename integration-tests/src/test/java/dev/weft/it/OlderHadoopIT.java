package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Weft's own Hadoop client against older servers. Needs {@code -Pclusters}. */
@Tag("clusters")
class OlderHadoopIT {
  @TempDir Path directory;

  private String jarsOf(String version) throws IOException {
    Path list = directory.resolve("classpath");
    List<String> maven =
        Weft.words(
            "? -B -q -f ? -Dmaven.repo.local=? -Dservers=? -Dmdep.outputFile=? dependency:build-classpath",
            System.getProperty("maven"),
            Weft.CHECKOUT.resolve("integration-tests/src/test/resources/older-hadoop/pom.xml"),
            System.getProperty("repository"),
            version,
            list);
    new Command(maven, System.getenv(), "").succeeds();
    return Files.readString(list);
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.3.6", "2.10.2"})
  @Timeout(600)
  void bothModesCountRightAlsoWhenAnExecutorIsKilled(String version) throws IOException {
    String jars = jarsOf(version);
    assertThat(jars).contains("hadoop-yarn-server-resourcemanager-" + version + ".jar");
    try (DaemonCluster cluster = new DaemonCluster(directory, jars, Host.HERE)) {
      cluster.start(List.of(Host.HERE), Map.of("dfs.replication", "1"));
      cluster.files(
          Host.HERE, "-put ? /words", Files.writeString(directory.resolve("in"), Words.TEXT));

      for (String mode : List.of("cluster", "client")) {
        Gate gate = Gate.create();
        try (Command submit =
            cluster.submit(
                "--deploy-mode ? --num-executors 2 --class jobs.Held ? hdfs:///words hdfs:///? ? fetch",
                mode,
                Weft.JOBS,
                mode,
                gate)) {
          ProcessHandle.of(gate.held(submit)).orElseThrow().destroyForcibly();
          submit.succeeds();

          Words.assertCounted(
              cluster.files(Host.HERE, "-cat ?", "/" + mode + "/part-*").lines().toList());
          assertThat(cluster.submit("--status ?", Yarn.idOf(submit)).succeeds().out())
              .contains("SUCCEEDED");
        }
      }
    }
  }
}
