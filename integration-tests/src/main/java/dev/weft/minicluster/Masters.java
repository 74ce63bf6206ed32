package dev.weft.minicluster;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.MiniDFSNNTopology;
import org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/** How many NameNodes and ResourceManagers a cluster has, and how clients find them. */
public enum Masters {
  SINGLE,

  /** The first of each starts as the active one. A failover is made by hand. */
  PAIRED;

  private static final String SERVICE = "mini";
  private static final int FIRST_EPHEMERAL_PORT = 32_768;
  private static final List<String> RESOURCE_MANAGER_ADDRESSES =
      List.of(
          YarnConfiguration.RM_ADDRESS,
          YarnConfiguration.RM_SCHEDULER_ADDRESS,
          YarnConfiguration.RM_RESOURCE_TRACKER_ADDRESS,
          YarnConfiguration.RM_ADMIN_ADDRESS,
          YarnConfiguration.RM_WEBAPP_ADDRESS);

  int count() {
    return this == PAIRED ? 2 : 1;
  }

  static MiniDFSNNTopology pairOfNameNodes() {
    return new MiniDFSNNTopology()
        .addNameservice(
            new MiniDFSNNTopology.NSConf(SERVICE)
                .addNN(new MiniDFSNNTopology.NNConf("nn1"))
                .addNN(new MiniDFSNNTopology.NNConf("nn2")));
  }

  String fileSystem(MiniDFSCluster hdfs) {
    return this == PAIRED ? "hdfs://" + SERVICE : hdfs.getURI().toString();
  }

  Map<String, String> nameNodes(MiniDFSCluster hdfs) {
    if (this == SINGLE) {
      return Map.of();
    }
    String address = "dfs.namenode.rpc-address." + SERVICE;
    return Map.ofEntries(
        Map.entry("dfs.nameservices", SERVICE),
        Map.entry("dfs.ha.namenodes." + SERVICE, "nn1,nn2"),
        Map.entry(address + ".nn1", EmbeddedCluster.HOST + ":" + hdfs.getNameNodePort(0)),
        Map.entry(address + ".nn2", EmbeddedCluster.HOST + ":" + hdfs.getNameNodePort(1)),
        Map.entry(
            "dfs.client.failover.proxy.provider." + SERVICE,
            ConfiguredFailoverProxyProvider.class.getName()));
  }

  /** Picks free ports. Being fixed from then on, they let a ResourceManager be restarted. */
  Map<String, String> resourceManagers() throws IOException {
    Map<String, String> settings = new TreeMap<>();
    if (this == PAIRED) {
      settings.put(YarnConfiguration.RM_HA_ENABLED, "true");
      settings.put(YarnConfiguration.RM_HA_IDS, "rm1,rm2");
      settings.put(YarnConfiguration.RM_CLUSTER_ID, SERVICE);
      settings.put(YarnConfiguration.AUTO_FAILOVER_ENABLED, "false");
      settings.put(YarnConfiguration.RECOVERY_ENABLED, "true");
      settings.put(YarnConfiguration.RESOURCEMANAGER_CONNECT_RETRY_INTERVAL_MS, "1000");
    }
    List<ServerSocket> held = new ArrayList<>();
    try {
      for (String suffix : this == PAIRED ? List.of(".rm1", ".rm2") : List.of("")) {
        for (String key : RESOURCE_MANAGER_ADDRESSES) {
          ServerSocket socket = bindLowPort();
          held.add(socket);
          settings.put(key + suffix, EmbeddedCluster.HOST + ":" + socket.getLocalPort());
        }
      }
    } finally {
      for (ServerSocket socket : held) {
        socket.close();
      }
    }
    return settings;
  }

  /**
   * A standby binds its ports only when it becomes active. Among those that the kernel hands out,
   * some connection may have taken one by then.
   */
  private static ServerSocket bindLowPort() throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        int port = ThreadLocalRandom.current().nextInt(20_000, FIRST_EPHEMERAL_PORT);
        return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
      } catch (BindException taken) {
        if (tries == 100) {
          throw taken;
        }
      }
    }
  }
}
