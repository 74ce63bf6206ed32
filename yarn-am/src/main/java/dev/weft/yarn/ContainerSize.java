package dev.weft.yarn;

import dev.weft.conf.ClusterSettings;
import dev.weft.conf.EngineSettings;
import dev.weft.conf.PythonSettings;
import dev.weft.conf.Setting;
import dev.weft.conf.Settings;
import dev.weft.conf.UsageException;
import dev.weft.conf.YarnSettings;
import dev.weft.launch.JvmOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.yarn.api.records.Resource;

/** How large one kind of container is, and how to talk about that. */
public record ContainerSize(Role role, long heapMb, long overheadMb, long pythonMb, int cores) {
  private static final long LEAST_OVERHEAD_MB = 384;
  private static final Pattern USAGE = Pattern.compile("Current usage: (.*?used)[;.]");

  /** Who lives in the container, and what a user changes to resize it. */
  public record Role(String who, String memoryOption, Setting<Long> overhead, String coresOption) {}

  private static final Role EXECUTOR =
      new Role(
          "each executor",
          "--executor-memory",
          ClusterSettings.EXECUTOR_OVERHEAD,
          "--executor-cores");
  private static final Role DRIVER =
      new Role("the driver", "--driver-memory", ClusterSettings.DRIVER_OVERHEAD, "--driver-cores");
  private static final Role PROXY =
      new Role(
          "the ApplicationMaster",
          YarnSettings.MASTER_MEMORY.key(),
          YarnSettings.MASTER_OVERHEAD,
          YarnSettings.MASTER_CORES.key());

  public static ContainerSize ofExecutor(Settings settings) {
    ContainerSize size =
        of(
            EXECUTOR,
            settings,
            ClusterSettings.EXECUTOR_MEMORY,
            settings.get(ClusterSettings.EXECUTOR_OVERHEAD_FACTOR),
            ClusterSettings.EXECUTOR_CORES);
    long offHeapMb = settings.get(EngineSettings.OFF_HEAP_SIZE) >> 20;
    long pythonMb = PythonSettings.executorMemory(settings) >> 20;
    return new ContainerSize(
        EXECUTOR, size.heapMb, size.overheadMb + offHeapMb, pythonMb, size.cores);
  }

  public static ContainerSize ofMaster(Settings settings, boolean hostsDriver) {
    return hostsDriver
        ? of(
            DRIVER,
            settings,
            ClusterSettings.DRIVER_MEMORY,
            settings.get(ClusterSettings.DRIVER_OVERHEAD_FACTOR),
            ClusterSettings.DRIVER_CORES)
        : of(PROXY, settings, YarnSettings.MASTER_MEMORY, 0.1, YarnSettings.MASTER_CORES);
  }

  private static ContainerSize of(
      Role role, Settings settings, Setting<Long> heap, double factor, Setting<Integer> cores) {
    long heapMb = JvmOptions.heap(settings, heap) >> 20;
    long overheadMb =
        settings
            .find(role.overhead())
            .map(bytes -> bytes >> 20)
            .orElse(Math.max(LEAST_OVERHEAD_MB, (long) (heapMb * factor)));
    return new ContainerSize(role, heapMb, overheadMb, 0, settings.get(cores));
  }

  public long totalMb() {
    return heapMb + overheadMb + pythonMb;
  }

  public Resource resource() {
    return Resource.newInstance(totalMb(), cores);
  }

  /** Refuses containers that YARN would never grant. */
  public static void check(Resource maximum, ContainerSize... sizes) {
    List<String> problems = new ArrayList<>();
    for (ContainerSize size : sizes) {
      Role role = size.role();
      if (size.totalMb() > maximum.getMemorySize()) {
        problems.add(
            role.who()
                + " needs "
                + size.describeMemory()
                + ", but YARN allows at most "
                + maximum.getMemorySize()
                + " MB.\nLower "
                + role.memoryOption()
                + ", or raise yarn.scheduler.maximum-allocation-mb.");
      }
      if (size.cores() > maximum.getVirtualCores()) {
        problems.add(
            role.who()
                + " needs "
                + size.cores()
                + " cores, but YARN allows at most "
                + maximum.getVirtualCores()
                + ".\nLower "
                + role.coresOption()
                + ", or raise yarn.scheduler.maximum-allocation-vcores.");
      }
    }
    if (!problems.isEmpty()) {
      throw new UsageException(String.join("\n", problems));
    }
  }

  public String describeMemory() {
    String python =
        pythonMb == 0 ? "" : " + " + pythonMb + " " + PythonSettings.EXECUTOR_MEMORY.key();
    return totalMb() + " MB (" + heapMb + " heap + " + overheadMb + " overhead" + python + ")";
  }

  /** Explains a kill for memory, if that is what a NodeManager's diagnostics tell of. */
  public Optional<String> explainMemoryKill(String diagnostics) {
    if (diagnostics.contains("beyond the 'VIRTUAL' memory limit")) {
      return Optional.of(
          "YARN killed its container for its use of virtual memory. Raise "
              + role.overhead().key()
              + " (the container has "
              + describeMemory()
              + "), or raise yarn.nodemanager.vmem-pmem-ratio.");
    }
    if (!diagnostics.contains("beyond the 'PHYSICAL' memory limit")) {
      return Optional.empty();
    }
    Matcher usage = USAGE.matcher(diagnostics);
    return Optional.of(
        "YARN killed its container for exceeding the memory limit of "
            + describeMemory()
            + (usage.find() ? ": " + usage.group(1) : "")
            + ". Raise "
            + role.overhead().key()
            + ".");
  }
}
