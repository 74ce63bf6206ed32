package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The build leaves out many of Hadoop's dependencies, and no client may miss them. */
class HadoopClassPathTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "hdfs.DFSClient",
        "hdfs.web.WebHdfsFileSystem",
        "crypto.key.kms.KMSClientProvider",
        "security.authentication.util.KerberosUtil",
        "security.authentication.client.KerberosAuthenticator",
        "yarn.client.api.impl.YarnClientImpl",
        "yarn.client.api.impl.AMRMClientImpl",
        "yarn.client.api.impl.NMClientImpl",
        "yarn.client.api.impl.TimelineClientImpl"
      })
  void clientsLink(String name) throws ClassNotFoundException {
    assertThat(Class.forName("org.apache.hadoop." + name).getDeclaredMethods()).isNotEmpty();
  }
}
