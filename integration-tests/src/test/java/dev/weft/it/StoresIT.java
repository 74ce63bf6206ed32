package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.minicluster.Realm;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Avro, Parquet, S3A and HBase give the rows that they give on Spark. Needs {@code -Pstores}. */
class StoresIT extends OnYarn {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin/java").toString();
  private static final Path SERVERS = Weft.CHECKOUT.resolve("integration-tests/target/stores");
  private static final String SPARK_OPTIONS =
      "@" + Weft.CHECKOUT.resolve("benchmarks/spark.options");
  private static final String PARQUET = "parquet-.*|aircompressor.*|jts-core.*|commons-pool.*";
  private static final String HBASE_NEEDS = "opentelemetry-.*|commons-logging.*";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"JavaSerializer", "KryoSerializer"})
  void avroAndParquetFilesPassBothWays(String serializer) throws IOException {
    String line =
        "--conf spark.serializer=org.apache.spark.serializer.%s --jars ? --class jobs.stores.Records ? ? ?"
            .formatted(serializer);
    String jars = jars(",", PARQUET);
    Path sparks = directory.resolve("spark");
    Path wefts = directory.resolve("weft");

    List<String> expected = onSpark(line, jars, Weft.JOBS, sparks, sparks);

    assertThat(expected).hasSize(4 * 300);
    assertThat(onWeft("local[2]", line, jars, Weft.JOBS, wefts, sparks)).isEqualTo(expected);
    assertThat(onSpark(line, jars, Weft.JOBS, directory.resolve("unread"), wefts))
        .isEqualTo(expected);
    String hdfs = Yarn.newOutput();
    assertThat(onWeft("yarn", line, jars, Weft.JOBS, hdfs, hdfs)).isEqualTo(expected);
  }

  @Test
  void s3aWorksWithEachCommitter() throws Exception {
    int port = Weft.freePort();
    String endpoint = "http://127.0.0.1:" + port;
    Path proxy =
        Files.writeString(
            directory.resolve("s3proxy.conf"),
            """
            s3proxy.endpoint=%s
            s3proxy.authorization=none
            s3proxy.ignore-unknown-headers=true
            jclouds.provider=transient
            jclouds.identity=unused
            jclouds.credential=unused
            """
                .formatted(endpoint));
    // With all of these given, the client asks no other host for a region or for credentials.
    Path settings =
        Files.writeString(
            directory.resolve("s3a.conf"),
            """
            spark.hadoop.fs.s3a.endpoint %s
            spark.hadoop.fs.s3a.endpoint.region us-east-1
            spark.hadoop.fs.s3a.path.style.access true
            spark.hadoop.fs.s3a.aws.credentials.provider org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider
            spark.hadoop.fs.s3a.access.key test
            spark.hadoop.fs.s3a.secret.key test
            spark.hadoop.fs.s3a.buffer.dir %s
            spark.hadoop.fs.s3a.committer.staging.tmp.path %<s/staging
            spark.hadoop.fs.s3a.retry.limit 1
            """
                .formatted(endpoint, directory));
    try (Command server = java("-jar ? --properties ?", SERVERS.resolve("s3proxy.jar"), proxy)) {
      server.until(() -> Weft.isListening(port));
      HttpRequest bucket =
          HttpRequest.newBuilder(URI.create(endpoint + "/mill"))
              .PUT(HttpRequest.BodyPublishers.noBody())
              .build();
      assertThat(
              HttpClient.newHttpClient()
                  .send(bucket, HttpResponse.BodyHandlers.discarding())
                  .statusCode())
          .isEqualTo(200);
      String line = "--properties-file ? --jars ? --class jobs.stores.Buckets ? s3a://mill/?";
      String jars = jars(",", PARQUET + "|hadoop-aws.*|bundle-.*|analyticsaccelerator.*");

      List<String> expected = onSpark(line, settings, jars, Weft.JOBS, "spark");

      assertThat(expected)
          .hasSize(7 * 300 + 3 + 3 + 4)
          .contains("committed by directory", "committed by partitioned", "committed by magic")
          .contains("magic has 3 parts after a failed save");
      assertThat(onWeft("local[2]", line, settings, jars, Weft.JOBS, "local")).isEqualTo(expected);
      assertThat(onWeft("yarn", line, settings, jars, Weft.JOBS, "yarn")).isEqualTo(expected);
    }
  }

  private static Command hbase(String options, String arguments) throws IOException {
    String classPath =
        SERVERS.resolve("hbase-shaded-testing-util.jar")
            + File.pathSeparator
            + jars(File.pathSeparator, HBASE_NEEDS + "|slf4j-api.*");
    Path source =
        Weft.CHECKOUT.resolve("integration-tests/src/test/resources/stores/HBaseServer.java");
    return java(options + " ? -Xmx1g -cp ? ? " + arguments, SPARK_OPTIONS, classPath, source);
  }

  private static String zooKeeperOf(Command hbase) throws IOException {
    Pattern ready = Pattern.compile("ZooKeeper is at (\\d+)\\.");
    hbase.until(() -> ready.matcher(hbase.out()).find());
    return ready.matcher(hbase.out()).results().findFirst().orElseThrow().group(1);
  }

  @Test
  void containersOpenASecureHbaseWithItsToken() throws IOException {
    Realm realm = new Realm(directory);
    try (ScriptedCluster cluster = new ScriptedCluster(directory, "--kerberos");
        Command server = hbase(realm.javaOption(), Realm.SERVICE + " " + realm.serviceKeytab())) {
      String port = zooKeeperOf(server);
      Configuration site = new Configuration(false);
      site.set("hbase.zookeeper.quorum", "127.0.0.1");
      site.set("hbase.zookeeper.property.clientPort", port);
      site.set("hbase.security.authentication", "kerberos");
      site.set("hbase.master.kerberos.principal", Realm.SERVICE);
      site.set("hbase.regionserver.kerberos.principal", Realm.SERVICE);
      try (OutputStream out = Files.newOutputStream(directory.resolve("conf/hbase-site.xml"))) {
        site.writeXml(out);
      }

      for (String mode : List.of("cluster", "client")) {
        Command submit =
            cluster.submit(
                Map.of("KRB5CCNAME", realm.ticketCache().toString()),
                "--master yarn --deploy-mode ? --num-executors 1 --jars ? --class jobs.stores.Tables ? ? ?",
                mode,
                jars(",", HBASE_NEEDS + "|hbase-shaded-mapreduce.*"),
                Weft.JOBS,
                port,
                mode);
        assertThat(submit.succeeds().out().lines()).hasSize(1 + 2 * 600);
      }
    }
  }

  @Test
  void hbaseTablesAreWrittenAndScanned() throws IOException {
    try (Command server = hbase("", "")) {
      String line = "--jars ? --class jobs.stores.Tables ? " + zooKeeperOf(server) + " ?";
      String jars = jars(",", HBASE_NEEDS + "|hbase-shaded-mapreduce.*");

      List<String> expected = onSpark(line, jars, Weft.JOBS, "spark");

      assertThat(expected).hasSize(1 + 2 * 600).contains("regions 3", "cached bolt 599=1797");
      assertThat(onWeft("local[2]", line, jars, Weft.JOBS, "local")).isEqualTo(expected);
      assertThat(onWeft("yarn", line, jars, Weft.JOBS, "yarn")).isEqualTo(expected);
    }
  }

  /** Those of the tests' own jars whose names match. */
  private static String jars(String separator, String names) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(jar -> Path.of(jar).getFileName().toString().matches(names))
        .collect(Collectors.joining(separator));
  }

  private static Command java(String line, Object... values) throws IOException {
    List<String> words = new ArrayList<>(List.of(JAVA, Command.QUICK_JVM));
    words.addAll(Weft.words(line, values));
    return new Command(words, Map.of("SPARK_LOCAL_IP", "127.0.0.1"), "");
  }

  private static List<String> onSpark(String line, Object... values) throws IOException {
    String classPath = Files.readString(Weft.CHECKOUT.resolve("benchmarks/target/spark.classpath"));
    String submit =
        "? -cp ? org.apache.spark.deploy.SparkSubmit --master local[2] --conf spark.ui.enabled=false"
            + " --conf spark.driver.host=127.0.0.1 --conf spark.driver.bindAddress=127.0.0.1 ";
    Object[] all =
        Stream.concat(Stream.of(SPARK_OPTIONS, classPath.strip()), Stream.of(values)).toArray();
    return java(submit + line, all).succeeds().out().lines().toList();
  }

  private static List<String> onWeft(String master, String line, Object... values)
      throws IOException {
    Command submit =
        master.equals("yarn")
            ? Yarn.submit("--num-executors 2 " + line, values)
            : Weft.submit("--master " + master + " " + line, values);
    return submit.succeeds().out().lines().toList();
  }
}
