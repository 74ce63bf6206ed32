package dev.weft.yarn;

import static java.util.Objects.requireNonNull;

import dev.weft.rpc.Secret;
import dev.weft.yarn.Plans.Plan;
import dev.weft.yarn.Plans.StagedFile;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.Credentials;

/** The names in a container's directory and environment, on which all of Weft's processes agree. */
public final class ContainerLayout {
  public static final int PLAN_VERSION = 1;

  /** The unpacked runtime. */
  public static final String RUNTIME = "__weft_runtime__";

  /** A class-data archive for the runtime, if the client could make one. */
  public static final String CLASS_ARCHIVE = "classes.jsa";

  /** The unpacked archive of Hadoop's configuration, the logging configuration and the plan. */
  public static final String CONF = "__weft_conf__";

  public static final String PLAN = "weft-plan";
  public static final String KEYTAB = "__weft_keytab__";

  static final String CONF_VARIABLE = "WEFT_CONF_ARCHIVE";
  static final String SCHEME_VARIABLE = "WEFT_LOG_SCHEME";
  private static final Text SECRET_KEY = new Text("weft.secret");

  private ContainerLayout() {}

  public static void putSecret(Credentials credentials, Secret secret) {
    credentials.addSecretKey(SECRET_KEY, secret.reveal());
  }

  /** Reads the secret from the private file in which YARN hands a container its credentials. */
  static Secret readSecret() throws IOException {
    Credentials credentials = new Credentials();
    try (DataInputStream in =
        new DataInputStream(
            Files.newInputStream(Path.of(variable("HADOOP_TOKEN_FILE_LOCATION"))))) {
      credentials.readTokenStorageStream(in);
    }
    return new Secret(credentials.getSecretKey(SECRET_KEY));
  }

  static Plan readPlan() throws IOException {
    Plan plan = Plan.parseFrom(Files.readAllBytes(Path.of(CONF, PLAN)));
    if (plan.getVersion() != PLAN_VERSION) {
      throw new IOException(
          "The launch plan has version "
              + plan.getVersion()
              + ", and this runtime reads "
              + PLAN_VERSION);
    }
    StagedFile conf = StagedFile.parseFrom(Base64.getDecoder().decode(variable(CONF_VARIABLE)));
    return plan.toBuilder().putFiles(CONF, conf).build();
  }

  static String host() {
    return variable("NM_HOST");
  }

  /** Links to this container's logs on its NodeManager. */
  static Map<String, String> logUrls() {
    String base =
        "%s%s:%s/node/containerlogs/%s/%s/"
            .formatted(
                variable(SCHEME_VARIABLE),
                host(),
                variable("NM_HTTP_PORT"),
                variable("CONTAINER_ID"),
                variable("USER"));
    return Map.of("stdout", base + "stdout?start=-4096", "stderr", base + "stderr?start=-4096");
  }

  static String variable(String name) {
    return requireNonNull(
        System.getenv(name), () -> name + " is not set, so this is not a YARN container");
  }
}
