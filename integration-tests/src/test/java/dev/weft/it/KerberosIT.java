package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.minikdc.MiniKdc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cluster of its own, started by the script, since a JVM's Hadoop is either secure or not. */
class KerberosIT {
  private static final String REALM = "EXAMPLE.COM";
  private static final Duration TOKEN_LIFE = Duration.ofMinutes(5);

  @TempDir Path directory;
  private MiniKdc kdc;
  private Path keytab;
  private Map<String, String> environment;

  @BeforeEach
  void startCluster() throws Exception {
    kdc =
        new MiniKdc(MiniKdc.createConf(), Files.createDirectory(directory.resolve("kdc")).toFile());
    kdc.start();
    Path serviceKeys = directory.resolve("service.keytab");
    kdc.createPrincipal(serviceKeys.toFile(), "hadoop/localhost", "HTTP/localhost");
    keytab = directory.resolve("alice.keytab");
    kdc.createPrincipal(keytab.toFile(), "alice");

    String krb5 = "-Djava.security.krb5.conf=" + kdc.getKrb5conf();
    environment =
        Map.of(
            "HADOOP_OPTS",
            krb5,
            "SPARK_SUBMIT_OPTS",
            krb5,
            "HADOOP_CONF_DIR",
            directory + "/cluster/conf",
            "WEFT_CACHE_DIR",
            "");
    List<String> settings =
        new ArrayList<>(
            Weft.words(
                """
        hadoop.security.authentication=kerberos hadoop.security.auth_to_local=? dfs.permissions.enabled=false
        dfs.block.access.token.enable=true ignore.secure.ports.for.testing=true dfs.data.transfer.protection=authentication
        dfs.namenode.delegation.token.max-lifetime=? dfs.namenode.delegation.token.renew-interval=?
        dfs.web.authentication.kerberos.principal=?""",
                "RULE:[1:$1] RULE:[2:$1]",
                TOKEN_LIFE.toMillis(),
                TOKEN_LIFE.toMillis(),
                "HTTP/localhost@" + REALM));
    for (String server : List.of("dfs.namenode", "dfs.datanode")) {
      settings.addAll(
          List.of(
              server + ".kerberos.principal=hadoop/localhost@" + REALM,
              server + ".keytab.file=" + serviceKeys));
    }
    for (String server : List.of("yarn.resourcemanager", "yarn.nodemanager")) {
      settings.addAll(
          List.of(
              server + ".principal=hadoop/localhost@" + REALM, server + ".keytab=" + serviceKeys));
    }
    miniCluster("start", settings);
  }

  private void miniCluster(String action, List<String> more) throws IOException {
    List<String> words =
        new ArrayList<>(
            List.of(Weft.CHECKOUT + "/scripts/mini-cluster", action, directory + "/cluster"));
    words.addAll(more);
    new Command(words, environment, "").succeeds();
  }

  @AfterEach
  void stopCluster() throws IOException {
    try {
      miniCluster("stop", List.of());
    } finally {
      kdc.stop();
    }
  }

  @Test
  void aJobOutlivesItsFirstTokensWithAKeytabAndIsRefusedWithout() throws Exception {
    Path input = Files.writeString(directory.resolve("in"), Words.TEXT);
    String krb5 = environment.get("HADOOP_OPTS");
    String alice = "alice@" + REALM;
    // An open connection would go on working after its token has gone, so none is kept.
    List<String> words =
        Weft.words(
            """
        --master yarn-cluster --principal ? --keytab ? --num-executors 1 --driver-java-options ?
        --conf spark.executor.extraJavaOptions=? --conf spark.security.credentials.renewalRatio=0.01
        --conf spark.hadoop.ipc.client.connection.maxidletime=10
        --class jobs.Relay ? file:? hdfs:///copy ? ?""",
            alice,
            keytab,
            krb5,
            krb5,
            Weft.JOBS,
            input,
            alice,
            keytab);

    Command member = Weft.script("submit", words, environment, "").succeeds();
    Command stranger =
        Weft.script(
                "submit",
                Weft.words("--master yarn-cluster --class jobs.Count ?", Weft.JOBS),
                environment,
                "")
            .exitsWith(1);

    assertThat(member.out()).isEqualTo("alice wrote and read 50000 lines\n");
    assertThat(stranger.err()).contains("Log in with kinit");
  }
}
