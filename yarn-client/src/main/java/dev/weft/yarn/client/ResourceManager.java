package dev.weft.yarn.client;

import dev.weft.conf.IoSettings;
import dev.weft.conf.Settings;
import dev.weft.conf.UsageException;
import dev.weft.conf.YarnSettings;
import dev.weft.io.SiteFiles;
import dev.weft.rpc.Waits;
import dev.weft.yarn.Hadoop;
import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import javax.security.sasl.SaslException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.KerberosAuthException;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.conf.HAUtil;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The way to the cluster that the site's configuration names. */
public final class ResourceManager implements AutoCloseable {
  final Configuration hadoop;
  private final YarnClient yarn = YarnClient.createYarnClient();

  /** One call to the ResourceManager. */
  interface Call<T> {
    T on(YarnClient yarn) throws IOException, YarnException;
  }

  public ResourceManager(Settings settings) {
    hadoop = configuration(settings);
    UserGroupInformation.setConfiguration(hadoop);
    // Hadoop would try in silence for a quarter of an hour. Here a call gives up soon, and a
    // caller with an application to look after tries again.
    Configuration impatient = new YarnConfiguration(hadoop);
    Map.of(
            YarnConfiguration.RESOURCEMANAGER_CONNECT_MAX_WAIT_MS,
            "10000",
            YarnConfiguration.RESOURCEMANAGER_CONNECT_RETRY_INTERVAL_MS,
            "1000",
            "ipc.client.connect.max.retries",
            "0",
            "ipc.client.connect.max.retries.on.timeouts",
            "0",
            YarnConfiguration.YARN_CLIENT_APPLICATION_CLIENT_PROTOCOL_POLL_INTERVAL_MS,
            "20",
            YarnConfiguration.TIMELINE_SERVICE_ENABLED,
            "false")
        .forEach(
            (key, value) ->
                impatient.set(
                    key, settings.entries().getOrDefault(IoSettings.HADOOP_PREFIX + key, value)));
    yarn.init(impatient);
    yarn.start();
  }

  /**
   * Refuses to go on with Hadoop's defaults, which would name a ResourceManager on this machine.
   */
  static Configuration configuration(Settings settings) {
    List<Path> directories = SiteFiles.directories();
    Configuration hadoop = Hadoop.configuration(settings);
    boolean found =
        hadoop.getResource("yarn-site.xml") != null
            || directories.stream()
                .anyMatch(directory -> Files.exists(directory.resolve("yarn-site.xml")))
            || !settings
                .withPrefix(IoSettings.HADOOP_PREFIX + YarnConfiguration.RM_PREFIX)
                .isEmpty();
    if (!found) {
      throw new UsageException(
          (directories.isEmpty()
                  ? "the master is yarn, but there is no Hadoop configuration."
                  : "there is no yarn-site.xml in " + directories.get(0) + ".")
              + "\nSet HADOOP_CONF_DIR or YARN_CONF_DIR to the directory that holds core-site.xml and yarn-site.xml.");
    }
    return hadoop;
  }

  /**
   * Makes a call. A ResourceManager that cannot be reached, or refuses, gives a message for the
   * user.
   */
  <T> T call(Call<T> call) {
    try {
      return call.on(yarn);
    } catch (SocketException | SocketTimeoutException | UnknownHostException e) {
      throw new UsageException(
          "cannot reach the ResourceManager at "
              + String.join(" or ", addresses(hadoop))
              + " ("
              + e.getClass().getSimpleName()
              + ").\nCheck that YARN is running, and that HADOOP_CONF_DIR is this cluster's.",
          e);
    } catch (IOException | YarnException e) {
      String message = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new UsageException("YARN refused: " + message + wayOut(message), e);
    }
  }

  private static String wayOut(String refusal) {
    if (refusal.contains("Failed to renew token") || refusal.contains("to a NameNode")) {
      return "\nIf that file system is another cluster's, name it in "
          + YarnSettings.UNRENEWED_FILE_SYSTEMS.key()
          + ".";
    }
    return refusal.contains("KERBEROS")
            || refusal.contains("KerberosAuthException")
            || refusal.contains("GSS")
        ? "\nLog in with kinit, or pass --principal and --keytab."
        : "";
  }

  /** As {@link #call}, but with several ResourceManagers it waits for one to take over. */
  <T> T callThroughFailover(Call<T> call) {
    return HAUtil.isHAEnabled(hadoop) ? callPatiently(call) : call(call);
  }

  /** As {@link #call}, but waits as long for an answer as Hadoop's own clients would. */
  <T> T callPatiently(Call<T> call) {
    long longest =
        hadoop.getLong(
            YarnConfiguration.RESOURCEMANAGER_CONNECT_MAX_WAIT_MS,
            YarnConfiguration.DEFAULT_RESOURCEMANAGER_CONNECT_MAX_WAIT_MS);
    long start = System.nanoTime();
    while (true) {
      try {
        return call(call);
      } catch (UsageException e) {
        long waited = Duration.ofNanos(System.nanoTime() - start).toMillis();
        if (isFinal(e.getCause()) || (longest >= 0 && waited > longest)) {
          throw e;
        }
        LoggerFactory.getLogger(ResourceManager.class)
            .warn(
                "No ResourceManager answers; trying again: {}",
                String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        Waits.atMost(Duration.ofSeconds(1), new CompletableFuture<>());
      }
    }
  }

  private static boolean isFinal(@Nullable Throwable failure) {
    return failure instanceof YarnException || isLoginFailure(failure);
  }

  /** Whether a call failed for want of a Kerberos ticket, which no waiting will bring back. */
  static boolean isLoginFailure(@Nullable Throwable failure) {
    return failure != null
        && (failure instanceof AccessControlException
            || failure instanceof SaslException
            || failure instanceof KerberosAuthException
            || isLoginFailure(failure.getCause()));
  }

  /** Of each ResourceManager. */
  static List<String> addresses(Configuration hadoop) {
    String key = YarnConfiguration.RM_ADDRESS;
    List<String> each =
        hadoop.getTrimmedStringCollection(YarnConfiguration.RM_HA_IDS).stream()
            .map(
                id ->
                    hadoop.get(
                        key + "." + id,
                        hadoop.get(YarnConfiguration.RM_HOSTNAME + "." + id)
                            + ":"
                            + YarnConfiguration.DEFAULT_RM_PORT))
            .toList();
    return each.isEmpty() ? List.of(hadoop.get(key)) : each;
  }

  ApplicationReport report(ApplicationId id) {
    return call(client -> client.getApplicationReport(id));
  }

  void kill(ApplicationId id, String reason) {
    call(
        client -> {
          client.killApplication(id, reason);
          return id;
        });
  }

  static boolean hasEnded(ApplicationReport report) {
    return Set.of(
            YarnApplicationState.FINISHED, YarnApplicationState.FAILED, YarnApplicationState.KILLED)
        .contains(report.getYarnApplicationState());
  }

  @Override
  public void close() {
    yarn.stop();
  }
}
