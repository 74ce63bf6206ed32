package dev.weft.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.conf.Settings;
import dev.weft.yarn.ContainerSize;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.util.Records;
import org.junit.jupiter.api.Test;

class WaitExplanationTest {
  private static String explain(int queueUse, int... freeMb) {
    ApplicationReport report = Records.newRecord(ApplicationReport.class);
    report.setQueue("etl");
    report.setDiagnostics(
        "[Mon] Application is Activated, waiting for resources to be assigned for AM.");
    QueueInfo queue = Records.newRecord(QueueInfo.class);
    queue.setCurrentCapacity(queueUse / 100f);
    List<NodeReport> nodes = new ArrayList<>();
    for (int free : freeMb) {
      NodeReport node = Records.newRecord(NodeReport.class);
      node.setCapability(Resource.newInstance(8192, 8));
      node.setUsed(Resource.newInstance(8192 - free, 1));
      nodes.add(node);
    }
    return WaitExplanation.of(
        report, ContainerSize.ofMaster(new Settings(Map.of()), true), nodes, queue);
  }

  @Test
  void tellsNoNodesFromAFullClusterFromAFullQueue() {
    assertThat(explain(0)).contains("no running NodeManager");
    assertThat(explain(90, 1024, 512))
        .contains("the cluster is full", "1408 MB", "more than 1024 MB free", "--driver-memory");
    assertThat(explain(100, 4096)).contains("the queue etl is full", "100%");
    assertThat(explain(10, 4096)).contains("YARN says: Application is Activated");
  }
}
