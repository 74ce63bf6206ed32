package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.junit.jupiter.api.Test;

class SecurityIT extends OnYarn {
  @Test
  void strangersAreRefusedEverywhereAndTheSecretShowsNowhere() throws Exception {
    int[] ports = {Weft.freePort(), Weft.freePort(), Weft.freePort()};
    Gate gate = Gate.create();
    String output = Yarn.newOutput();
    try (Command submit =
        Yarn.submit(
            """
        --deploy-mode cluster --num-executors 1 --conf spark.driver.port=? --conf weft.yarn.am.port=?
        --conf spark.blockManager.port=? --class jobs.Held ? ? ? ? driver""",
            ports[0],
            ports[1],
            ports[2],
            Weft.JOBS,
            Yarn.INPUT,
            output,
            gate)) {
      Path driver = Path.of("/proc/" + gate.held(submit));
      ApplicationId id = Yarn.idOf(submit);
      byte[] secret =
          Credentials.readTokenStorageFile(
                  driver.resolve("cwd/container_tokens").toFile(), new Configuration())
              .getSecretKey(new Text("weft.secret"));

      for (int port : ports) {
        assertThat(handshake(port, new byte[32]))
            .as("what port %d says to the wrong secret", port)
            .isEmpty();
        assertThat(handshake(port, secret))
            .as("what port %d says to the right one", port)
            .hasSize(32);
      }
      assertThat(Yarn.HDFS.getFileStatus(Yarn.stagingOf(id)).getPermission())
          .hasToString("rwx------");
      StringBuilder visible =
          new StringBuilder(
              Files.readString(
                  driver.resolve("cwd/__weft_conf__/weft-plan"), StandardCharsets.ISO_8859_1));
      for (ProcessHandle container : Yarn.containers("")) {
        visible
            .append(Command.lineOf(container))
            .append(
                Files.readString(
                    Path.of("/proc/" + container.pid(), "environ"), StandardCharsets.ISO_8859_1));
      }
      gate.open();
      visible
          .append(submit.succeeds().err())
          .append(Yarn.logs(id, "stderr"))
          .append(Yarn.logs(id, "launch_container.sh"));

      assertThat(visible.toString())
          .contains("Refused a connection")
          .doesNotContain(
              new String(secret, StandardCharsets.ISO_8859_1),
              HexFormat.of().formatHex(secret),
              Base64.getEncoder().withoutPadding().encodeToString(secret));
      Words.assertCounted(Yarn.HDFS, output);
    }
  }

  /** Speaks the client's half of the handshake, and returns the server's proof, if it gives one. */
  private static byte[] handshake(int port, byte[] secret) throws Exception {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      byte[] greeting = Arrays.copyOf(new byte[] {'W', 'E', 'F', 'T', 1}, 37);
      socket.getOutputStream().write(greeting);
      byte[] answer = socket.getInputStream().readNBytes(37);
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(secret, "HmacSHA256"));
      mac.update((byte) 'c');
      mac.update(greeting, 5, 32);
      mac.update(answer, 5, 32);
      socket.getOutputStream().write(mac.doFinal());
      return socket.getInputStream().readNBytes(32);
    }
  }
}
