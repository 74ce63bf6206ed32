package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.NodeState;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.scheduler.capacity.CapacityScheduler;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parts of the cluster fail under a job, which must give the exact answer all the same. */
@Order(Integer.MAX_VALUE)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterFaultsIT extends OnYarn {
  private final String output = Yarn.newOutput();

  private Command held(String options, Gate gate, String point) throws IOException {
    // One failure that counted against a task would fail the job.
    return Yarn.submit(
        options + " --conf spark.task.maxFailures=1 --class jobs.Held ? ? ? ? ?",
        Weft.JOBS,
        Yarn.INPUT,
        output,
        gate,
        point);
  }

  private ApplicationReport finishes(Command submit, Gate gate) throws Exception {
    gate.open();
    submit.succeeds();
    Words.assertCounted(Yarn.HDFS, output);
    return Yarn.assertEnded(submit, FinalApplicationStatus.SUCCEEDED);
  }

  private static ContainerId containerOf(long pid) throws IOException {
    return ContainerId.fromString(
        Files.readSymbolicLink(Path.of("/proc/" + pid, "cwd")).getFileName().toString());
  }

  /** Takes the container as the scheduler does for another queue. */
  private static void preempt(long pid) throws IOException {
    CapacityScheduler scheduler =
        (CapacityScheduler) Yarn.CLUSTER.yarn().getResourceManager().getResourceScheduler();
    scheduler.killContainer(scheduler.getRMContainer(containerOf(pid)));
    await().atMost(Command.PATIENCE).until(() -> ProcessHandle.of(pid).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"cluster", "client"})
  void theNextAttemptFinishesWhenTheApplicationMasterIsKilled(String mode) throws Exception {
    Gate gate = Gate.create();
    try (Command submit = held("--num-executors 1 --deploy-mode " + mode, gate, "driver")) {
      gate.held(submit);

      Yarn.containers("ApplicationMaster").get(0).destroyForcibly();
      submit.until(() -> Yarn.CLIENT.getApplicationAttempts(Yarn.idOf(submit)).size() == 2);

      assertThat(finishes(submit, gate).getCurrentApplicationAttemptId().getAttemptId())
          .isEqualTo(2);
    }
  }

  @Test
  void aPreemptedContainerIsReplacedAlsoAfterTheResourceManagerRestarts() throws Exception {
    Gate gate = Gate.create();
    try (Command submit = held("--deploy-mode cluster --num-executors 1", gate, "fetch")) {
      long executor = gate.held(submit);
      ContainerId container = containerOf(executor);

      Yarn.CLUSTER.yarn().restartResourceManager(0);
      submit.until(
          () ->
              Yarn.CLUSTER
                          .yarn()
                          .getResourceManager()
                          .getResourceScheduler()
                          .getRMContainer(container)
                      != null
                  && Yarn.CLIENT.getApplicationReport(Yarn.idOf(submit)).getYarnApplicationState()
                      == YarnApplicationState.RUNNING);
      preempt(executor);

      ApplicationReport report = finishes(submit, gate);
      assertThat(report.getCurrentApplicationAttemptId().getAttemptId()).isEqualTo(1);
      assertThat(Yarn.logs(report.getApplicationId(), "stderr"))
          .contains("YARN preempted its container");
    }
  }

  @Test
  void aDataNodeStops() throws Exception {
    Gate gate = Gate.create();
    MiniDFSCluster hdfs = Yarn.CLUSTER.hdfs();
    try (Command submit = held("--num-executors 1", gate, "map")) {
      gate.held(submit);

      MiniDFSCluster.DataNodeProperties stopped = hdfs.stopDataNode(0);
      try {
        finishes(submit, gate);
      } finally {
        hdfs.restartDataNode(stopped, true);
        hdfs.waitActive();
      }
    }
  }

  @Test
  void aNodeWithoutJavaIsAvoided() throws Exception {
    Gate gate = Gate.create();
    // Each good node has room for one, so the third executor waits for the bad node.
    String options =
        "--num-executors 3 --conf spark.executor.memoryOverhead=4g --conf spark.executor.maxNumFailures=2"
            + " --conf spark.scheduler.minRegisteredResourcesRatio=0";
    try (Command submit = held(options, gate, "driver")) {
      gate.held(submit);
      NodeManager bad =
          Yarn.CLUSTER.addNode(
              "127.0.0.2", Map.of("yarn.nodemanager.admin-env", "JAVA_HOME=/missing"));
      try {
        String avoided = "Avoiding the host 127.0.0.2";
        submit.until(
            () ->
                submit.err().contains(avoided)
                    || submit.err().split("Lost executor", -1).length > 2);
        assertThat(submit.err()).contains(avoided);
        CapacityScheduler scheduler =
            (CapacityScheduler) Yarn.CLUSTER.yarn().getResourceManager().getResourceScheduler();
        ApplicationAttemptId attempt = ApplicationAttemptId.newInstance(Yarn.idOf(submit), 1);
        submit.until(
            () -> scheduler.getApplicationAttempt(attempt).isPlaceBlacklisted("127.0.0.2"));
        finishes(submit, gate);
        assertThat(submit.err()).contains("spark.executorEnv.JAVA_HOME");
      } finally {
        CompletableFuture.runAsync(bad::stop);
        await()
            .atMost(Command.PATIENCE)
            .until(() -> Yarn.CLIENT.getNodeReports(NodeState.RUNNING).size() == 2);
      }
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aNodeManagerStops() throws Exception {
    Gate gate = Gate.create();
    // Together they are too large for one node, so an executor is on the node without the driver.
    try (Command submit =
        held(
            "--deploy-mode cluster --num-executors 2 --conf spark.driver.memoryOverhead=3g --conf spark.executor.memoryOverhead=2g",
            gate,
            "driver")) {
      ContainerId driver = containerOf(gate.held(submit));
      NodeManager other = Yarn.CLUSTER.yarn().getNodeManager(0);
      if (other.getNMContext().getContainers().containsKey(driver)) {
        other = Yarn.CLUSTER.yarn().getNodeManager(1);
      }

      // It takes its leave of the ResourceManager first, and is then slow to finish.
      CompletableFuture.runAsync(other::stop);
      submit.until(
          () -> Yarn.logs(Yarn.idOf(submit), "stderr").contains("YARN took its container away"));

      finishes(submit, gate);
    }
  }
}
