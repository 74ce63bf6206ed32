package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weft.minicluster.EmbeddedCluster;
import dev.weft.minicluster.Masters;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.ApplicationAccessType;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.hadoop.yarn.server.security.ApplicationACLsManager;

/** The one embedded cluster that the tests share. It runs in their JVM, so they can break it. */
final class Yarn {
  /** A file of four blocks that holds {@link Words#TEXT}. */
  static final String INPUT = "hdfs:///words.txt";

  /** A queue of at most 8 GB, in which only one ApplicationMaster may run at a time. */
  static final String NARROW_QUEUE = "narrow";

  static final EmbeddedCluster CLUSTER;
  static final FileSystem HDFS;
  static final Map<String, String> ENVIRONMENT;
  static final YarnClient CLIENT = YarnClient.createYarnClient();

  private static final Pattern ID = Pattern.compile("Submitted (application_\\d+_\\d+)");

  static {
    try {
      CLUSTER = new EmbeddedCluster(Weft.WORK.resolve("a cluster"), Masters.SINGLE, settings());
      Runtime.getRuntime().addShutdownHook(new Thread(CLUSTER::shutDown));
      // Not the shared instance, which the ResourceManager closes when it restarts.
      HDFS = FileSystem.newInstance(CLUSTER.hdfs().getURI(), CLUSTER.yarn().getConfig());
      ENVIRONMENT = Map.of("HADOOP_CONF_DIR", CLUSTER.confDirectory().toString());
      CLIENT.init(CLUSTER.yarn().getConfig());
      CLIENT.start();
      try (OutputStream out =
          HDFS.create(new org.apache.hadoop.fs.Path(INPUT), true, 4096, (short) 2, 1 << 20)) {
        out.write(Words.TEXT.getBytes(StandardCharsets.UTF_8));
      }
    } catch (Exception e) {
      throw new IllegalStateException("The cluster did not start", e);
    }
  }

  private Yarn() {}

  private static Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>();
    settings.put("yarn.scheduler.capacity.root.queues", "default," + NARROW_QUEUE);
    settings.put("yarn.scheduler.capacity.root.default.capacity", "50");
    settings.put("yarn.scheduler.capacity.root.default.user-limit-factor", "2");
    settings.put("yarn.scheduler.capacity.root.narrow.capacity", "50");
    settings.put("yarn.scheduler.capacity.root.narrow.maximum-capacity", "50");
    settings.put("yarn.scheduler.capacity.root.narrow.maximum-am-resource-percent", "0.01");
    settings.put("hadoop.proxyuser." + System.getProperty("user.name") + ".users", "bob");
    settings.put("hadoop.proxyuser." + System.getProperty("user.name") + ".hosts", "*");
    settings.put("yarn.acl.enable", "true");
    settings.put("yarn.admin.acl", System.getProperty("user.name"));
    settings.put("yarn.scheduler.minimum-allocation-mb", "128");
    settings.put("yarn.minicluster.control-resource-monitoring", "true");
    settings.put("yarn.nodemanager.resource.memory.enforced", "false");
    settings.put("yarn.nodemanager.vmem-check-enabled", "false");
    settings.put("yarn.nodemanager.container-monitor.interval-ms", "1000");
    // Time for a killed driver to finish its event log, however busy this machine is.
    settings.put("yarn.nodemanager.sleep-delay-before-sigkill.ms", "5000");
    settings.put("yarn.resourcemanager.recovery.enabled", "true");
    settings.put(
        "yarn.resourcemanager.fs.state-store.uri",
        Weft.WORK.resolve("resource-manager").toUri().toString());
    settings.put("yarn.resourcemanager.work-preserving-recovery.scheduling-wait-ms", "1000");
    settings.put("yarn.resourcemanager.connect.retry-interval.ms", "500");
    // With two DataNodes there is no third to take a failed one's place in a pipeline.
    settings.put("dfs.client.block.write.replace-datanode-on-failure.policy", "NEVER");
    return settings;
  }

  /** Starts submit with this cluster as its master. See {@link Weft#words} for the arguments. */
  static Command submit(String line, Object... values) throws IOException {
    return Weft.script("submit", Weft.words("--master yarn " + line, values), ENVIRONMENT, "");
  }

  static String newOutput() {
    return "hdfs:///out/" + UUID.randomUUID();
  }

  static ApplicationId idOf(Command submit) throws IOException {
    Matcher id = ID.matcher(submit.err());
    assertThat(id.find()).as(submit.err()).isTrue();
    return ApplicationId.fromString(id.group(1));
  }

  /** Those of these users to whom the ResourceManager gives this access to an application. */
  static List<String> allowed(ApplicationId id, ApplicationAccessType access, String... users) {
    ApplicationACLsManager lists = CLUSTER.yarn().getResourceManager().getApplicationACLsManager();
    return Stream.of(users)
        .filter(
            user ->
                lists.checkAccess(UserGroupInformation.createRemoteUser(user), access, "owner", id))
        .toList();
  }

  static org.apache.hadoop.fs.Path stagingOf(ApplicationId id) {
    return new org.apache.hadoop.fs.Path(HDFS.getHomeDirectory(), ".weftStaging/" + id);
  }

  /** The processes that the NodeManagers have started and that are Weft's. */
  static List<ProcessHandle> containers(String mainClass) {
    return ProcessHandle.current()
        .descendants()
        .filter(process -> Command.lineOf(process).contains("\0dev.weft.yarn." + mainClass))
        .toList();
  }

  /** Checks the final status, and that no process, staged file or scratch file stays behind. */
  static ApplicationReport assertEnded(Command submit, FinalApplicationStatus status)
      throws IOException, YarnException {
    ApplicationId id = idOf(submit);
    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              assertThat(CLIENT.getApplicationReport(id).getFinalApplicationStatus())
                  .isEqualTo(status);
              assertThat(containers("")).isEmpty();
              assertThat(HDFS.exists(stagingOf(id))).as("the staging directory exists").isFalse();
              assertThat(
                      nodeDirectories(
                          "yarn.nodemanager.local-dirs",
                          "usercache/" + System.getProperty("user.name") + "/appcache/" + id))
                  .isEmpty();
            });
    return CLIENT.getApplicationReport(id);
  }

  /** Those that exist of a path below a directory of each running NodeManager. */
  static List<Path> nodeDirectories(String key, String below) {
    return IntStream.range(0, 2)
        .mapToObj(CLUSTER.yarn()::getNodeManager)
        .filter(node -> node.isInState(org.apache.hadoop.service.Service.STATE.STARTED))
        .map(node -> Path.of(node.getConfig().get(key), below))
        .filter(Files::exists)
        .toList();
  }

  /** All that an application's containers have written to their logs, in files of this name. */
  static String logs(ApplicationId id, String name) throws IOException {
    StringBuilder text = new StringBuilder();
    for (Path directory : nodeDirectories("yarn.nodemanager.log-dirs", id.toString())) {
      try (Stream<Path> files = Files.walk(directory)) {
        for (Path file : files.filter(each -> each.endsWith(name)).toList()) {
          text.append(Files.readString(file));
        }
      }
    }
    return text.toString();
  }

  /** Keeps a test that failed half-way from failing the next ones. */
  static void killLeftovers() throws IOException, YarnException {
    for (ApplicationReport left :
        CLIENT.getApplications(
            EnumSet.of(YarnApplicationState.ACCEPTED, YarnApplicationState.RUNNING))) {
      CLIENT.killApplication(left.getApplicationId());
    }
  }
}
