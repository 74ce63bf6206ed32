package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The scripts and the tarball, without a cluster. */
class LauncherIT {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --class jobs.Count missing.jar                       | missing.jar does not exist
      --class jobs.Missing ?                               | the class jobs.Missing is not in
      --master yarn-cluster --class jobs.Missing ?         | the class jobs.Missing is not in
      --class jobs.Gate ?                                  | has no method
      ?                                                    | names no main class
      --classs jobs.Count ?                                | Did you mean --class?
      --master spark://host:7077 --class jobs.Count ?      | cannot run on the master 'spark://host:7077'
      --master local[x] --class jobs.Count ?               | local[x]
      --master local-cluster[2] --class jobs.Count ?       | three positive numbers
      --driver-memory lots --class jobs.Count ?            | spark.driver.memory is 'lots'
      --master yarn --class jobs.Count ?                   | Set HADOOP_CONF_DIR
      --master yarn-cluster --class jobs.Count ?           | Set HADOOP_CONF_DIR
      --class jobs.WordCount ? no-such-input out           | no-such-input
      --kill nonsense                                      | is not an application's id
      """)
  void badInputGetsOneClearMessage(String line, String message) throws IOException {
    Command submit = Weft.submit(line, Weft.JOBS).exitsWith(1);

    assertThat(submit.out()).isEmpty();
    assertThat(submit.err())
        .startsWith("error: ")
        .containsOnlyOnce("error: ")
        .contains(message)
        .doesNotContain("\tat ");
  }

  @Test
  void anExistingOutputDirectoryIsRefusedAndLeftAlone() throws IOException {
    Path precious = Files.writeString(directory.resolve("part-00000"), "precious");

    Command submit =
        Weft.submit("--class jobs.WordCount ? ? ?", Weft.JOBS, precious, directory).exitsWith(1);

    assertThat(submit.err()).startsWith("error: ").contains("already exists").hasLineCount(1);
    assertThat(precious).hasContent("precious");
  }

  @Test
  void aResourceManagerThatIsDownIsNamed() throws IOException {
    String address = "127.0.0.1:" + Weft.freePort();

    Command submit =
        Weft.submit(
                """
        --master yarn --conf spark.hadoop.yarn.resourcemanager.address=?
        --conf spark.hadoop.yarn.resourcemanager.connect.max-wait.ms=1000 --class jobs.Count ?""",
                address,
                Weft.JOBS)
            .exitsWith(1);

    assertThat(submit.err()).startsWith("error: cannot reach the ResourceManager at " + address);
  }

  @Test
  void aLocalJobThatTouchesNoFileLoadsNoHadoopOrNettyAndStartsFromTheArchive() throws IOException {
    Path log = directory.resolve("classes");

    Command submit =
        Weft.submit(
                "--driver-java-options -Xlog:class+load:file=? --class jobs.Count ?",
                log,
                Weft.JOBS)
            .succeeds();

    assertThat(submit.out()).isEqualTo("[(a,2), (b,1)]\n");
    assertThat(submit.err()).isEmpty();
    assertThat(Files.readAllLines(log))
        .filteredOn(line -> line.contains(" org.apache.hadoop.") || line.contains(" io.netty."))
        .isEmpty();
    assertThat(Files.readAllLines(log))
        .filteredOn(line -> line.contains("source: shared objects file (top)"))
        .isNotEmpty();
  }

  @Test
  void agesOutOnlyItsOwnClassArchives() throws IOException {
    FileTime longAgo = FileTime.from(Instant.now().minus(Duration.ofDays(90)));
    for (String name : List.of("local-1-2.jsa", "editor.jsa")) {
      Files.setAttribute(Files.createFile(directory.resolve(name)), "lastAccessTime", longAgo);
    }

    Weft.script(
            "submit",
            Weft.words("--class jobs.Count ?", Weft.JOBS),
            Map.of("WEFT_CACHE_DIR", directory.toString()),
            "")
        .succeeds();

    assertThat(directory.toFile().list()).contains("editor.jsa").doesNotContain("local-1-2.jsa");
  }

  @Test
  void optionsThatJavaHasDroppedAndACollectorInAVariableStopNoJob() throws IOException {
    Command submit =
        Weft.script(
            "submit",
            Weft.words(
                "--driver-java-options ? --class jobs.Count ?",
                "-XX:+PrintGCDateStamps -XX:MaxPermSize=256m",
                Weft.JOBS),
            Map.of(
                "JAVA_TOOL_OPTIONS",
                "-XX:+UseG1GC",
                "SPARK_SUBMIT_OPTS",
                "-XX:+PrintCommandLineFlags"),
            "");

    assertThat(submit.succeeds().out()).contains("-XX:+UseG1GC").doesNotContain("ParallelGC ");
  }

  @Test
  void theScriptAndTheSettingsReaderStartTheSameJvm() throws IOException {
    Map<String, String> printFlags = Map.of("SPARK_SUBMIT_OPTS", "-XX:+PrintCommandLineFlags");

    Command byScript =
        Weft.script(
                "submit",
                Weft.words("--driver-memory 600m --class jobs.Count ?", Weft.JOBS),
                printFlags,
                "")
            .succeeds();
    Command byReader =
        Weft.script(
                "submit",
                Weft.words("--conf spark.driver.memory=600 --class jobs.Count ?", Weft.JOBS),
                printFlags,
                "")
            .succeeds();

    assertThat(byScript.out())
        .contains(
            "-XX:InitialHeapSize=629145600", "-XX:MaxHeapSize=629145600", "-XX:+UseParallelGC")
        .isEqualTo(byReader.out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void theDriversHeapComesFromADefaultsFileHoweverItWasSaved(String charset) throws IOException {
    Files.writeString(
        directory.resolve("spark-defaults.conf"),
        "# a comment\rspark.driver.memory = 600m \r",
        Charset.forName(charset));
    Files.writeString(directory.resolve("spark-env.sh"), "source \"${BASH_SOURCE%/*}/more.sh\"\n");
    Files.writeString(
        directory.resolve("more.sh"), "SPARK_SUBMIT_OPTS=-XX:+PrintCommandLineFlags\n");

    Command submit =
        Weft.script(
                "submit",
                Weft.words("--class jobs.Count ?", Weft.JOBS),
                Map.of("SPARK_CONF_DIR", directory.toString()),
                "")
            .succeeds();

    assertThat(submit.out()).contains("-XX:MaxHeapSize=629145600");
  }

  @Test
  void runsWhereNoCacheCanBeWritten() throws IOException {
    Map<String, String> homeless =
        Map.of("HOME", Files.createFile(directory.resolve("not a directory")).toString());

    assertThat(
            Weft.script("submit", Weft.words("--class jobs.Count ?", Weft.JOBS), homeless, "")
                .succeeds()
                .err())
        .isEmpty();
  }

  @Test
  void theTarballIsSmallAndFreeOfTestJarsAndSpark() {
    File[] jars = Weft.HOME.resolve("lib").toFile().listFiles();

    assertThat(Weft.HOME.toFile().list())
        .contains("scripts", "conf", "lib", "examples", "docs", "licenses", "LICENSE");
    assertThat(Weft.HOME.resolve("licenses/THIRD-PARTY.txt"))
        .content()
        .contains("hadoop-common", "netty-handler");
    assertThat(jars)
        .extracting(File::getName)
        .noneMatch(name -> name.matches(".*(junit|minicluster|mockito|-tests|spark|scala).*"));
    assertThat(Arrays.stream(jars).mapToLong(File::length).sum()).isLessThan(70L << 20);
  }

  @Test
  void helpAndVersion() throws IOException {
    assertThat(Weft.submit("--version").succeeds().out())
        .startsWith("Weft " + System.getProperty("version"));
    assertThat(Weft.submit("--help").succeeds().out()).contains("Usage: submit", "--num-executors");
  }

  @Test
  @Tag("thorough")
  void theDemoSucceedsAndLeavesNothingBehind() throws IOException {
    Command demo =
        new Command(
                List.of(Weft.CHECKOUT.resolve("scripts/demo").toString()),
                Map.of("TMPDIR", directory.toString()),
                "")
            .succeeds();

    assertThat(demo.out()).endsWith("SUCCEEDED\n");
    assertThat(directory).isEmptyDirectory();
    assertThat(ProcessHandle.allProcesses())
        .noneMatch(process -> Command.lineOf(process).contains(directory.toString()));
  }
}
