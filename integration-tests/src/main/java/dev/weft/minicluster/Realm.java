package dev.weft.minicluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.minikdc.MiniKdc;
import org.apache.kerby.KOptions;
import org.apache.kerby.kerberos.kerb.KrbException;
import org.apache.kerby.kerberos.kerb.client.KrbClient;
import org.apache.kerby.kerberos.kerb.client.KrbKdcOption;
import org.apache.kerby.kerberos.kerb.client.KrbOption;
import org.apache.kerby.kerberos.kerb.type.ticket.TgtTicket;

/** A Kerberos realm on loopback, with keys for the servers and for one user. */
public final class Realm {
  public static final String USER = "alice@EXAMPLE.COM";
  public static final String SERVICE = "hadoop/localhost@EXAMPLE.COM";

  private final Path directory;

  /** The realm of the cluster in this directory, which another process may be serving. */
  public Realm(Path cluster) {
    directory = cluster.resolve("kerberos");
  }

  /** Starts the key server in this process, with new keys, and gives the user a ticket. */
  void start() throws Exception {
    FileUtil.fullyDelete(directory.toFile());
    Path server = Files.createDirectories(directory.resolve("kdc"));
    MiniKdc kdc = new MiniKdc(MiniKdc.createConf(), server.toFile());
    kdc.start();
    kdc.createPrincipal(serviceKeytab().toFile(), "hadoop/localhost", "HTTP/localhost");
    kdc.createPrincipal(userKeytab().toFile(), "alice");
    Files.copy(kdc.getKrb5conf().toPath(), configuration());
    kinit(ticketCache(), Duration.ofHours(10));
  }

  /** Does what {@code kinit} does for the user, and returns when the ticket will run out. */
  public long kinit(Path cache, Duration life) throws IOException {
    try {
      KrbClient client = new KrbClient(directory.toFile());
      client.init();
      KOptions options = new KOptions();
      options.add(KrbOption.CLIENT_PRINCIPAL, USER);
      options.add(KrbOption.USE_KEYTAB, true);
      options.add(KrbOption.KEYTAB_FILE, userKeytab().toFile());
      options.add(KrbOption.LIFE_TIME, (int) life.toSeconds());
      // Or Java would try to renew it.
      options.add(KrbKdcOption.RENEWABLE_OK, false);
      TgtTicket ticket = client.requestTgt(options);
      client.storeTicket(ticket, cache.toFile());
      return ticket.getEncKdcRepPart().getEndTime().getTime();
    } catch (KrbException e) {
      throw new IOException("The key server gave no ticket", e);
    }
  }

  /** Hadoop's settings for servers and clients in this realm. */
  Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>();
    settings.put("hadoop.security.authentication", "kerberos");
    settings.put("hadoop.security.auth_to_local", "RULE:[1:$1] RULE:[2:$1]");
    settings.put("dfs.permissions.enabled", "false");
    settings.put("dfs.block.access.token.enable", "true");
    settings.put("dfs.data.transfer.protection", "authentication");
    settings.put("ignore.secure.ports.for.testing", "true");
    settings.put("dfs.web.authentication.kerberos.principal", "HTTP/localhost@EXAMPLE.COM");
    for (String server : List.of("dfs.namenode", "dfs.datanode")) {
      settings.put(server + ".kerberos.principal", SERVICE);
      settings.put(server + ".keytab.file", serviceKeytab().toString());
    }
    for (String server : List.of("yarn.resourcemanager", "yarn.nodemanager")) {
      settings.put(server + ".principal", SERVICE);
      settings.put(server + ".keytab", serviceKeytab().toString());
    }
    // This stands in for the /etc/krb5.conf of real nodes.
    settings.put("yarn.nodemanager.admin-env", "JDK_JAVA_OPTIONS='" + javaOption() + "'");
    return settings;
  }

  /** What tells a JVM where the realm is. */
  public String javaOption() {
    return javaOption(configuration());
  }

  /**
   * The same for a JVM that is to lose its access soon after its ticket ends. Unlike a real key
   * server, this one lets a ticket for a service outlast the user's by years, unless asked for
   * less.
   */
  public String javaOption(Duration serviceTicketLife) throws IOException {
    String section = "[libdefaults]";
    String limited =
        Files.readString(configuration())
            .replace(section, section + "\nticket_lifetime = " + serviceTicketLife.toSeconds());
    return javaOption(Files.writeString(directory.resolve("limited.conf"), limited));
  }

  private static String javaOption(Path configuration) {
    return "-Djava.security.krb5.conf=" + configuration;
  }

  private Path configuration() {
    return directory.resolve("krb5.conf");
  }

  public Path userKeytab() {
    return directory.resolve("alice.keytab");
  }

  public Path serviceKeytab() {
    return directory.resolve("service.keytab");
  }

  public Path ticketCache() {
    return directory.resolve("ticket");
  }
}
