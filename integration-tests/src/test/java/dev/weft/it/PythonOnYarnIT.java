package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PythonOnYarnIT extends OnYarn {
  private static final String JOB =
      """
      import os, sys
      from pyspark import SparkContext
      from library import split

      def whereabouts(word):
          import only_in_the_environment, pyspark
          return os.getpid(), os.getppid(), ".jar/" in pyspark.__file__

      sc = SparkContext()
      counts = sc.textFile(sys.argv[1]).flatMap(split).keyBy(len).aggregateByKey(
          0, lambda count, word: count + 1, lambda a, b: a + b)
      counts.saveAsPickleFile(sys.argv[2])
      print("words", sc.pickleFile(sys.argv[2]).values().sum(), sys.argv[3])
      worker, daemon, from_jar = counts.map(whereabouts).first()
      print("processes", os.getpid(), worker, daemon)
      print("from the jar", from_jar)
      """;

  private static final String PACKED = "./environment/bin/python";
  private static final String ONE_EXECUTOR = "--num-executors 1 --executor-cores 2 ";

  @TempDir static Path directory;
  private static String python;

  @BeforeAll
  static void packLibraryAndEnvironment() throws IOException {
    python = Python.with("venv");
    Files.writeString(directory.resolve("my job.py"), JOB);
    Files.writeString(directory.resolve("library.py"), "def split(line): return line.split()");
    Command.run(
        "bash",
        "-ec",
        """
        cd "$0"
        "$1" -m zipfile -c lib.zip library.py
        rm library.py
        "$1" -m venv --without-pip environment
        touch "$(echo environment/lib/*/site-packages)/only_in_the_environment.py"
        tar -czf environment.tar.gz -C environment .
        rm -r environment
        """,
        directory.toString(),
        python);
  }

  private static Command submit(Map<String, String> variables, String line, Object... values)
      throws IOException {
    List<String> words = Weft.words("--master yarn " + line, values);
    return Weft.script("submit", words, environment(variables), "");
  }

  private static Map<String, String> environment(Map<String, String> more) {
    Map<String, String> environment = new HashMap<>(Yarn.ENVIRONMENT);
    environment.putAll(more);
    return environment;
  }

  private static void assertRuns(String options, Map<String, String> variables) throws Exception {
    Command submit =
        submit(
                variables,
                ONE_EXECUTOR + options + " --py-files ? --archives ? ? ? ? ?",
                directory.resolve("lib.zip"),
                directory.resolve("environment.tar.gz#environment"),
                directory.resolve("my job.py"),
                Yarn.INPUT,
                Yarn.newOutput(),
                "$HOME 'é'")
            .succeeds();

    List<String> lines = submit.out().lines().toList();
    int words = Words.TEXT.strip().split("\\s+").length;
    assertThat(lines).contains("words " + words + " $HOME 'é'", "from the jar True");
    Yarn.assertEnded(submit, FinalApplicationStatus.SUCCEEDED);
    awaitEnded(lines.get(1).substring("processes ".length()));
  }

  private static void awaitEnded(String pids) {
    for (String pid : pids.split(" ")) {
      // One that has ended has no command line, even before anybody has waited for it.
      await()
          .atMost(Command.PATIENCE)
          .until(
              () ->
                  ProcessHandle.of(Long.parseLong(pid)).map(Command::lineOf).orElse("").isEmpty());
    }
  }

  @Test
  void clusterModeRunsDriverAndWorkersInThePackedEnvironment() throws Exception {
    assertRuns("--deploy-mode cluster", Map.of("PYSPARK_PYTHON", PACKED));
  }

  @Test
  void clientModeRunsTheWorkersInIt() throws Exception {
    assertRuns(
        "--conf spark.pyspark.python=" + PACKED + " --conf spark.pyspark.driver.python=" + python,
        Map.of());
  }

  @Tag("thorough")
  @Test
  void theShellRunsWhatIsTypedOnTheExecutors() throws Exception {
    Command shell =
        Weft.script(
                "python-shell",
                Weft.words(
                    "--master yarn " + ONE_EXECUTOR + "--py-files ?", directory.resolve("lib.zip")),
                environment(Map.of("PYSPARK_PYTHON", python)),
                "import library\nprint(sc.parallelize(['a b']).flatMap(library.split).collect())\n")
            .succeeds();

    assertThat(shell.out()).contains("['a', 'b']");
    Yarn.assertEnded(shell, FinalApplicationStatus.SUCCEEDED);
  }

  @Tag("thorough")
  @Test
  void aKilledApplicationLeavesNoPython() throws Exception {
    Path script =
        Files.writeString(
            directory.resolve("hanging.py"),
            """
            import os, signal, sys, pyspark
            path, driver = sys.argv[1], os.getpid()
            def hang(n):
                with open(path + ".new", "w") as file:
                    file.write(f"{driver} {os.getppid()} {os.getpid()}")
                os.rename(path + ".new", path)
                signal.pause()
            pyspark.SparkContext().parallelize([1], 1).foreach(hang)
            """);
    Path pids = directory.resolve("pids");

    try (Command submit =
        submit(
            Map.of("PYSPARK_PYTHON", python),
            ONE_EXECUTOR + "--deploy-mode cluster ? ?",
            script,
            pids)) {
      submit.until(() -> Files.exists(pids));
      Yarn.CLIENT.killApplication(Yarn.idOf(submit));

      awaitEnded(Files.readString(pids));
      submit.exitsWith(143);
      Yarn.assertEnded(submit, FinalApplicationStatus.KILLED);
    }
  }

  @Tag("thorough")
  @Test
  void aTasksTracebackReachesSubmitFromTheCluster() throws Exception {
    Path script =
        Files.writeString(
            directory.resolve("failing.py"),
            """
            from pyspark import SparkContext
            def parse(text):
                return int(text)
            SparkContext().parallelize(["x"], 1).map(parse).sum()
            """);

    Command submit =
        submit(Map.of("PYSPARK_PYTHON", python), ONE_EXECUTOR + "--deploy-mode cluster ?", script)
            .exitsWith(1);

    assertThat(submit.err())
        .containsSubsequence(
            "error: Traceback", "line 3, in parse", "return int(text)", "ValueError", "line 4");
    Yarn.assertEnded(submit, FinalApplicationStatus.FAILED);
  }

  @Test
  void aContainersSizeCountsPython() throws Exception {
    Command submit =
        submit(
                Map.of(),
                "--deploy-mode cluster --conf spark.executor.pyspark.memory=1t ?",
                directory.resolve("my job.py"))
            .exitsWith(1);

    assertThat(submit.err())
        .contains("(1024 heap + 384 overhead + 1048576 spark.executor.pyspark.memory)");
  }
}
