package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weft.minicluster.Realm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two ResourceManagers and two NameNodes under Kerberos. Needs {@code -Pclusters}. */
@Tag("clusters")
class FailoverIT {
  @TempDir static Path directory;
  private static ScriptedCluster cluster;
  private static Map<String, String> ticket;

  private final Map<String, String> variables = new HashMap<>(ticket);
  private final String output = "hdfs:///" + UUID.randomUUID();

  @BeforeAll
  static void startCluster() throws IOException {
    Path home = directory.resolve("cluster");
    cluster =
        new ScriptedCluster(
            home,
            "--ha --kerberos yarn.resourcemanager.work-preserving-recovery.scheduling-wait-ms=1000");
    ticket = Map.of("KRB5CCNAME", new Realm(home).ticketCache().toString());
    cluster.run("fs", "-put ? /words", Files.writeString(directory.resolve("in"), Words.TEXT));
  }

  @AfterAll
  static void stopCluster() throws IOException {
    cluster.close();
  }

  @BeforeEach
  void makeTheFirstActive() throws IOException {
    if (!cluster.run("rmadmin", "-getServiceState rm1").contains("active")) {
      cluster.run("rmadmin", "-transitionToStandby rm2");
      cluster.run("rmadmin", "-transitionToActive rm1");
    }
  }

  private Command held(String mode, Gate gate, String point) throws IOException {
    return cluster.submit(
        variables,
        "--master yarn --deploy-mode ? --num-executors 1 --conf spark.task.maxFailures=1"
            + " --class jobs.Held ? hdfs:///words ? ? ?",
        mode,
        Weft.JOBS,
        output,
        gate,
        point);
  }

  private void assertSucceeded(Command submit) throws IOException {
    submit.succeeds();
    Words.assertCounted(cluster.run("fs", "-cat ?", output + "/part-*").lines().toList());
    Object id = Yarn.idOf(submit);
    String status =
        await()
            .atMost(Command.PATIENCE)
            .until(
                () -> cluster.submit(ticket, "--master yarn --status ?", id).succeeds().out(),
                report -> !report.contains("UNDEFINED") && !report.contains("RUNNING"));
    assertThat(status).contains("SUCCEEDED");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cluster", "client"})
  void aJobGoesOnThroughAFailoverOfBothMasters(String mode) throws IOException {
    Gate gate = Gate.create();
    try (Command submit = held(mode, gate, "fetch")) {
      gate.held(submit);

      boolean first = cluster.run("haadmin", "-getServiceState nn1").contains("active");
      cluster.run("haadmin", "-transitionToStandby ?", first ? "nn1" : "nn2");
      cluster.run("haadmin", "-transitionToActive ?", first ? "nn2" : "nn1");
      cluster.run("rmadmin", "-transitionToStandby rm1");
      cluster.run("rmadmin", "-transitionToActive rm2");
      gate.open();

      assertSucceeded(submit);
    }
  }

  @Test
  void aClientModeJobThatEndsWhileNoResourceManagerIsActiveHasSucceeded() throws IOException {
    Gate gate = Gate.create();
    // By default the ApplicationMaster looks for a ResourceManager only twice a minute.
    Path conf = Files.createDirectory(directory.resolve("usual"));
    for (String name : List.of("core-site.xml", "hdfs-site.xml", "yarn-site.xml")) {
      String site = Files.readString(directory.resolve("cluster/conf/" + name));
      Files.writeString(conf.resolve(name), site.replace("connect.retry-interval.ms", "unused"));
    }
    variables.put("HADOOP_CONF_DIR", conf.toString());
    try (Command submit = held("client", gate, "driver")) {
      gate.held(submit);

      cluster.run("rmadmin", "-transitionToStandby rm1");
      gate.open();
      // Longer than a driver waits for its ApplicationMaster to unregister.
      submit.process().onExit().completeOnTimeout(null, 18, TimeUnit.SECONDS).join();
      cluster.run("rmadmin", "-transitionToActive rm2");

      assertSucceeded(submit);
    }
  }

  @Test
  void aSubmitWaitsForTheFailover() throws IOException {
    Gate gate = Gate.create();
    gate.open();
    cluster.run("rmadmin", "-transitionToStandby rm1");
    try (Command submit = held("cluster", gate, "none")) {
      submit.until(() -> submit.err().contains("No ResourceManager answers"));
      cluster.run("rmadmin", "-transitionToActive rm2");

      assertSucceeded(submit);
    }
  }

  /** The same NameNodes under a name that only the client knows stand in for another cluster. */
  @Test
  void aTokenThatYarnCannotRenewBlocksNothingOnceItsFileSystemIsExcluded() throws IOException {
    Configuration site = new Configuration(false);
    site.addResource(directory.resolve("cluster/conf/hdfs-site.xml").toUri().toURL());
    StringBuilder settings = new StringBuilder("spark.hadoop.dfs.nameservices mini,other\n");
    site.getValByRegex("\\.mini\\b")
        .forEach(
            (key, value) ->
                settings.append(
                    "spark.hadoop.%s %s\n".formatted(key.replace(".mini", ".other"), value)));
    String line =
        "--master yarn-cluster --num-executors 1 --properties-file ? --class jobs.Outlive ? hdfs://other/? 0";
    Path file = Files.writeString(directory.resolve("other.conf"), settings);
    String exclusion = "spark.yarn.kerberos.renewal.excludeHadoopFileSystems";

    Command excluded =
        cluster.submit(
            ticket, "--conf " + exclusion + "=hdfs://other " + line, file, Weft.JOBS, "a");
    assertThat(excluded.succeeds().out()).isEqualTo("saved 2\n");
    assertThat(cluster.submit(ticket, line, file, Weft.JOBS, "b").exitsWith(1).err())
        .contains(exclusion);
  }
}
