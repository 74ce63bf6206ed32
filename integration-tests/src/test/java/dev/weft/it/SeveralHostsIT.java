package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Three nodes with names and addresses of their own. Needs {@code -Pclusters}, and root. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("clusters")
class SeveralHostsIT {
  /** A node has room for one of these and the ApplicationMaster, but not for two. */
  private static final String ONE_ON_EACH_NODE =
      "--num-executors 3 --conf spark.executor.memoryOverhead=4g"
          + " --conf spark.scheduler.minRegisteredResourcesRatio=1"
          + " --conf spark.scheduler.maxRegisteredResourcesWaitingTime=120s ";

  /** For the tests that are not about how the driver finds its own address. */
  private static final String DRIVER_HOST =
      "--conf spark.driver.host=" + Network.MASTER_ADDRESS + " ";

  @TempDir static Path directory;
  private static Network network;
  private static DaemonCluster cluster;

  @BeforeAll
  static void startCluster() throws IOException {
    network = new Network(directory, 3);
    String jars =
        Files.readString(Weft.CHECKOUT.resolve("integration-tests/target/mini-cluster.classpath"));
    cluster = new DaemonCluster(directory, jars, network.master);
    cluster.start(network.nodes, Map.of("dfs.client.socket-timeout", "10000"));
    // HDFS puts a block's first copy on the host that writes it.
    for (Host node : network.nodes) {
      Path file = Files.writeString(directory.resolve("of-" + node.name()), node.name());
      cluster.files(node, "-Ddfs.replication=1 -put ? /", file);
    }
    cluster.files(
        network.master, "-put ? /words", Files.writeString(directory.resolve("in"), Words.TEXT));
  }

  @AfterAll
  static void stopCluster() {
    Optional.ofNullable(cluster).ifPresent(DaemonCluster::close);
    Optional.ofNullable(network).ifPresent(Network::close);
  }

  private static List<String> placements(String options) throws IOException {
    return cluster
        .submit(options + " --class jobs.Placements ? hdfs:///of-*", Weft.JOBS)
        .succeeds()
        .out()
        .lines()
        .toList();
  }

  @Test
  void tasksRunOnTheHostsOfTheirBlocks() throws IOException {
    for (String mode : List.of("client", "cluster")) {
      assertThat(placements(ONE_ON_EACH_NODE + "--deploy-mode " + mode))
          .containsExactly(
              "node1 was read on node1", "node2 was read on node2", "node3 was read on node3");
    }
  }

  @Test
  void anExcludedNodeGetsNoExecutor() throws IOException {
    assertThat(
            placements(
                DRIVER_HOST + "--num-executors 3 --conf spark.yarn.exclude.nodes=node1,node3"))
        .containsExactly(
            "node1 was read on node2", "node2 was read on node2", "node3 was read on node2");
  }

  private static void assertCounts(String options) throws IOException {
    Command submit = cluster.submit(options + " --num-executors 1 --class jobs.Count ?", Weft.JOBS);
    assertThat(submit.succeeds().out()).isEqualTo("[(a,2), (b,1)]\n");
  }

  @Test
  void theNodesReachADriverToWhichTheResourceManagersNameMeansLoopback() throws IOException {
    assertCounts("");
  }

  @Test
  void theClientNeedNotResolveTheStandbysName() throws IOException {
    assertCounts(
        Stream.of(
                "ha.enabled=true",
                "ha.rm-ids=gone,active",
                "hostname.gone=" + Network.UNKNOWN_TO_MASTER,
                "hostname.active=" + network.master.name(),
                "address.gone=" + Network.UNKNOWN_TO_MASTER + ":1",
                "scheduler.address.gone=" + Network.UNKNOWN_TO_MASTER + ":2",
                "address.active=${yarn.resourcemanager.address}",
                "scheduler.address.active=${yarn.resourcemanager.scheduler.address}",
                "connect.retry-interval.ms=200")
            .map(setting -> "--conf spark.hadoop.yarn.resourcemanager." + setting)
            .collect(Collectors.joining(" ")));
  }

  @Test
  void aHostOnWhichATaskCallsSystemExitGetsAnotherExecutor(@TempDir Path exits) throws IOException {
    Command submit =
        cluster.submit(ONE_ON_EACH_NODE + "--class jobs.Quitting ? ? 3", Weft.JOBS, exits);

    assertThat(submit.succeeds().out()).isEqualTo("[node1, node2, node3]\n");
    assertThat(submit.err()).contains("exited with code 1").doesNotContain("Avoiding the host");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void theAnswerIsRightAfterAHostIsCutOffInTheMiddleOfAShuffle() throws IOException {
    Gate gate = Gate.create();
    // One failure that counted, against a task or against the application, would end it.
    try (Command submit =
        cluster.submit(
            ONE_ON_EACH_NODE
                + DRIVER_HOST
                + "--conf spark.network.timeout=15s --conf spark.executor.heartbeatInterval=2s"
                + " --conf spark.task.maxFailures=1 --conf spark.executor.maxNumFailures=1"
                + " --class jobs.Held ? hdfs:///words hdfs:///counts ? shuffle",
            Weft.JOBS,
            gate)) {
      gate.held(submit);
      String application = Yarn.idOf(submit).toString();
      String first = application.replace("application", "container") + "_01_000001";
      Host victim =
          network.nodes.stream()
              .filter(
                  node ->
                      !Files.exists(
                          Path.of(directory + "", node.name(), "logs", application, first)))
              .findFirst()
              .orElseThrow();

      network.cutOff(victim);
      gate.open();

      assertThat(submit.succeeds().err()).contains(victim.name());
      Words.assertCounted(cluster.files(network.master, "-cat /counts/part-*").lines().toList());
    }
  }
}
