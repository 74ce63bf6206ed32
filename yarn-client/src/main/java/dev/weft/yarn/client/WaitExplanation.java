package dev.weft.yarn.client;

import dev.weft.yarn.ContainerSize;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.jspecify.annotations.Nullable;

/** Says why YARN has accepted an application and not started it. */
final class WaitExplanation {
  private WaitExplanation() {}

  /**
   * Puts the scheduler's diagnostics, or else the numbers, into a sentence with a way out.
   *
   * @param nodes those that are running
   */
  static String of(
      ApplicationReport report,
      ContainerSize master,
      List<NodeReport> nodes,
      @Nullable QueueInfo queue) {
    String diagnostics =
        Objects.requireNonNullElse(report.getDiagnostics(), "")
            .replaceFirst("^\\[.*?\\] *", "")
            .strip();
    String name = "the queue " + report.getQueue();
    if (nodes.isEmpty()) {
      return "the cluster has no running NodeManager. 'yarn node -list -all' shows lost and unhealthy ones.";
    }
    if (diagnostics.contains("AM resource limit exceeded")
        || diagnostics.contains("maximum AM resource allowed")) {
      return name
          + " has reached its limit for ApplicationMasters, and this one needs "
          + master.describeMemory()
          + ". Wait for another application to end, use another --queue, or raise the queue's maximum-am-resource-percent"
          + " (maxAMShare with the fair scheduler). YARN says: "
          + diagnostics;
    }
    if (diagnostics.contains("AM container is launched")
        || diagnostics.contains("assigned a container for AM")) {
      return "its ApplicationMaster has a container, which is still fetching files or starting.";
    }
    long mostFree =
        nodes.stream()
            .mapToLong(
                node ->
                    node.getCapability().getMemorySize()
                        - (node.getUsed() == null ? 0 : node.getUsed().getMemorySize()))
            .max()
            .orElse(0);
    String need = master.role().who() + " needs " + master.describeMemory();
    if (mostFree < master.totalMb()) {
      return "the cluster is full: "
          + need
          + ", and no node has more than "
          + mostFree
          + " MB free. Wait, or lower "
          + master.role().memoryOption()
          + ".";
    }
    if (queue != null && queue.getCurrentCapacity() >= 1) {
      return name
          + " is full: it uses "
          + Math.round(100 * queue.getCurrentCapacity())
          + "% of its capacity, and "
          + need
          + ". Wait, or use another --queue.";
    }
    return need + ", which " + name + " has not granted yet. YARN says: " + diagnostics;
  }
}
