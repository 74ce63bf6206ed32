package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.yarn.api.records.ApplicationAccessType;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Set-ups that vendors and workflow engines make. */
class SiteIT extends OnYarn {
  private static final String SITE =
      "<configuration xmlns:xi='http://www.w3.org/2001/XInclude'>%s</configuration>";
  private static final String PROPERTY = "<property><name>%s</name><value>%s</value></property>";

  @TempDir Path directory;

  private Path jarOf(String name, String member, String content) throws IOException {
    Path inside = Files.createDirectory(directory.resolve(name + ".d"));
    Files.writeString(inside.resolve(member), content);
    Weft.tool("jar", "cf", directory.resolve(name).toString(), "-C", inside.toString(), member);
    return directory.resolve(name);
  }

  private static String site(String key, String value) {
    return SITE.formatted(PROPERTY.formatted(key, value));
  }

  /** A directory that holds glob.jar. */
  private String librariesOnHdfs() throws IOException {
    String libraries = "/libraries/" + UUID.randomUUID();
    Yarn.HDFS.copyFromLocalFile(
        new org.apache.hadoop.fs.Path(jarOf("glob.jar", "by-glob.txt", "").toUri()),
        new org.apache.hadoop.fs.Path(libraries, "glob.jar"));
    return libraries;
  }

  /** Has a hive-site.xml that includes a file from elsewhere. */
  private String sparkConfiguration() throws IOException {
    Path conf = Files.createDirectory(directory.resolve("spark"));
    Files.writeString(directory.resolve("hive.xml"), site("test.hive", "spark"));
    Files.writeString(
        conf.resolve("hive-site.xml"), SITE.formatted("<xi:include href='../hive.xml'/>"));
    return conf.toString();
  }

  /** Two links to directories, and a core-site.xml that includes files from elsewhere. */
  private String scatteredConfiguration() throws IOException {
    Path cluster = Yarn.CLUSTER.confDirectory();
    Path first = Files.createDirectory(directory.resolve("first"));
    Path included =
        Files.writeString(directory.resolve("included.xml"), site("test.included", "yes"));
    Files.copy(cluster.resolve("core-site.xml"), directory.resolve("core.xml"));
    Files.writeString(
        first.resolve("core-site.xml"),
        SITE.formatted(
            "<xi:include href='%s'/><xi:include href='%s'/>"
                .formatted(directory.resolve("core.xml"), included)));
    Files.writeString(first.resolve("hbase-site.xml"), site("test.hbase", "cluster"));
    return Files.createSymbolicLink(directory.resolve("a"), first)
        + ":"
        + Files.createSymbolicLink(directory.resolve("b"), cluster);
  }

  @Test
  void containersSeeTheClientsClusterAndClassPaths() throws Exception {
    Path leftover = jarOf("leftover.jar", "core-site.xml", site("fs.defaultFS", "file:///"));
    String libraries = librariesOnHdfs();
    String bare = "/out/" + UUID.randomUUID();
    Command submit =
        Weft.script(
                "submit",
                Weft.words(
                    """
                    --master yarn-cluster --num-executors 1 --jars ? --files ? --driver-class-path $PWD/*
                    --conf spark.executor.extraClassPath={{PWD}}/* --conf spark.network.crypto.enabled=true
                    --conf spark.modify.acls=bob --class jobs.Whereabouts ? ? file:?""",
                    leftover + ",hdfs://" + libraries + "/*.jar",
                    jarOf("variable.jar", "by-variable.txt", "")
                        + ","
                        + Files.writeString(
                            directory.resolve("hbase-site.xml"), site("test.hbase", "mine"))
                        + ",hdfs://"
                        + libraries
                        + "/glob.jar#again",
                    Weft.JOBS,
                    bare,
                    directory.resolve("local")),
                Map.of(
                    "HADOOP_CONF_DIR",
                    scatteredConfiguration(),
                    "SPARK_CONF_DIR",
                    sparkConfiguration()),
                "")
            .succeeds();

    assertThat(submit.out())
        .isEqualTo(
            "driver hdfs yes spark mine true true\nexecutor hdfs yes spark mine true true\n");
    assertThat(submit.err()).containsOnlyOnce("unless every node mounts that directory");
    assertThat(Yarn.HDFS.exists(new org.apache.hadoop.fs.Path(bare, "part-00000"))).isTrue();
    ApplicationId id = Yarn.idOf(submit);
    assertThat(Yarn.logs(id, "stderr")).containsOnlyOnce("unless every node mounts that directory");
    assertThat(Yarn.allowed(id, ApplicationAccessType.MODIFY_APP, "bob", "eve"))
        .containsExactly("bob");
  }

  private void assertSavesToHdfs(String configuration, Object jar) throws IOException {
    // This path has no scheme, and can be written on either file system.
    Path output = directory.resolve("out");
    Weft.script(
            "submit",
            Weft.words(
                "--master yarn-cluster --num-executors 1 --class jobs.Outlive ? ? 0", jar, output),
            Map.of("HADOOP_CONF_DIR", configuration),
            "")
        .succeeds();

    assertThat(output).as("the output on the node's own disk").doesNotExist();
    assertThat(Yarn.HDFS.exists(new org.apache.hadoop.fs.Path(output + "/part-00000"))).isTrue();
  }

  @Test
  @Tag("clusters")
  void theConfigurationMayBeAListOfDirectoriesWithALinkAmongThem() throws IOException {
    Path cluster = Yarn.CLUSTER.confDirectory();
    Path plain = Files.createDirectory(directory.resolve("plain"));
    Files.copy(cluster.resolve("yarn-site.xml"), plain.resolve("yarn-site.xml"));
    Path link = Files.createSymbolicLink(directory.resolve("link"), cluster);
    assertSavesToHdfs(plain + ":" + link, Weft.JOBS);
  }

  @Test
  @Tag("clusters")
  void aSiteFileLeftInTheJarDoesNotHideTheClusters() throws IOException {
    Path jar = jarOf("app.jar", "core-site.xml", site("fs.defaultFS", "file:///"));
    Weft.tool("jar", "uf", jar.toString(), "-C", Weft.CLASSES, "jobs");
    assertSavesToHdfs(Yarn.CLUSTER.confDirectory().toString(), jar);
  }

  @Test
  @Tag("clusters")
  void aSaveToTheNodesOwnDisksGetsAWarning() throws IOException {
    Command submit =
        Yarn.submit(
            "--num-executors 1 --class jobs.Outlive ? file:? 0",
            Weft.JOBS,
            directory.resolve("out"));
    assertThat(submit.succeeds().err()).containsOnlyOnce("unless every node mounts that directory");
  }

  private static void assertAllSee(String resource, String options, Object... values)
      throws IOException {
    List<String> words =
        new ArrayList<>(Weft.words("--master yarn-cluster --num-executors 1 " + options, values));
    words.addAll(Weft.words("--class jobs.Visible ? ?", Weft.JOBS, resource));
    assertThat(Weft.script("submit", words, Yarn.ENVIRONMENT, "").succeeds().out())
        .contains("driver [" + resource + "]", "task [" + resource + "]");
  }

  @Test
  @Tag("clusters")
  void aListOfJarsMayHoldAGlobOnHdfs() throws IOException {
    assertAllSee("by-glob.txt", "--jars ?", "hdfs://" + librariesOnHdfs() + "/*.jar");
  }

  @Test
  @Tag("clusters")
  void anExtraClassPathMayNameTheContainersDirectory() throws IOException {
    assertAllSee(
        "shipped.txt",
        "--files ? --driver-class-path $PWD/* --conf spark.executor.extraClassPath=$PWD/*",
        jarOf("shipped.jar", "shipped.txt", ""));
  }

  @Test
  @Tag("clusters")
  void anExtraClassPathMayNameAVariable() throws IOException {
    Path jar = jarOf("installed.jar", "installed.txt", "");
    assertAllSee(
        "installed.txt",
        "--conf spark.yarn.appMasterEnv.LIBRARY=? --conf spark.executorEnv.LIBRARY=?"
            + " --driver-class-path $LIBRARY --conf spark.executor.extraClassPath=${LIBRARY}",
        jar,
        jar);
  }

  @Test
  void aConnectorOnTheDriversClassPathFetchesTheJar() throws IOException {
    Path jar = Files.copy(Path.of(Weft.JOBS), directory.resolve("app.jar"));
    Command submit =
        Weft.submit(
                "--driver-class-path ? --conf spark.hadoop.fs.vault.impl=jobs.Vault --class jobs.Count vault://?",
                Weft.JOBS,
                jar)
            .succeeds();
    assertThat(submit.out()).isEqualTo("[(a,2), (b,1)]\n");
  }

  @Test
  void aSubmitWaitsForAResourceManagerAsLongAsHadoopWould() throws IOException {
    Command submit =
        Yarn.submit(
            """
                --conf spark.hadoop.yarn.resourcemanager.ha.enabled=true
                --conf spark.hadoop.yarn.resourcemanager.ha.rm-ids=one,two
                --conf spark.hadoop.yarn.resourcemanager.address.one=localhost:?
                --conf spark.hadoop.yarn.resourcemanager.address.two=localhost:?
                --conf spark.hadoop.yarn.client.failover-max-attempts=2
                --conf spark.hadoop.yarn.client.failover-sleep-base-ms=10
                --conf spark.hadoop.yarn.client.failover-sleep-max-ms=10
                --deploy-mode cluster --class jobs.Count ?""",
            Weft.freePort(),
            Weft.freePort(),
            Weft.JOBS);
    try (submit) {
      submit.until(() -> submit.err().split("No ResourceManager answers", -1).length > 2);
    }
  }
}
