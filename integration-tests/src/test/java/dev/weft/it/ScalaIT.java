package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Scala's jars and shell, through the scripts. The benchmarks' tests compare answers with Spark.
 */
class ScalaIT extends OnYarn {
  private static final String SESSION =
      """
      case class Point(x: Int)
      sealed trait Kind; case object Odd extends Kind; case object Even extends Kind
      object Day extends Enumeration { val Mon, Tue = Value }
      val factor = 10; val lock = new Object
      val once = { println("answer once"); scala.util.Random.nextInt() }
      case class Shifted(n: Int) { def value = n + once }
      val numbers = sc.parallelize(1 to 6, 3)
      println("answer " + numbers.map(n => (Point(n % 2 * factor), 1)).reduceByKey(_ + _).collect().toList.sortBy(_._1.x))
      println("answer " + numbers.map(n => Shifted(n).value - n).collect().forall(_ == once))
      println("answer " + numbers.map(n => if (n > 4) Even else Odd: Kind).repartition(2).map { case Even => 1; case Odd => 0 }.reduce(_ + _))
      println("answer " + numbers.map(n => Day(n % 2)).countByValue().apply(Day.Mon))
      var step = 1
      for (_ <- 1 to 2) { println("answer " + numbers.map(_ * step).reduce(_ + _)); step += 1 }
      numbers.map(_ + lock.hashCode)
      """;

  @TempDir Path directory;

  private static Path tour(String version) {
    return Weft.CHECKOUT.resolve("scala/tour-" + version + "/target");
  }

  @ParameterizedTest
  @CsvSource({"2.12, cluster", "2.13, client"})
  void aScalaJobRunsOnYarn(String version, String mode) throws Exception {
    String output = Yarn.newOutput();

    Command submit =
        Yarn.submit(
                "--deploy-mode ? --num-executors 1 --executor-cores 2 --class scalatour.WordCount ? ? ?",
                mode,
                tour(version).resolve("tour.jar"),
                Yarn.INPUT,
                output)
            .succeeds();

    Words.assertCounted(Yarn.HDFS, output);
    Yarn.assertEnded(submit, FinalApplicationStatus.SUCCEEDED);
  }

  @Test
  void whatIsTypedIntoTheShellRunsOnTheExecutors() throws Exception {
    Path first =
        Files.writeString(
            directory.resolve("first.scala"),
            "val text = \"answer FIRST\"\n  .toLowerCase\nprintln(text)");

    Command shell =
        Weft.script(
                "scala-shell",
                Weft.words("-i ? --master yarn --num-executors 1 --executor-cores 2", first),
                Yarn.ENVIRONMENT,
                SESSION)
            .succeeds();

    assertThat(found("(?<!= )answer (.*)", shell.out()))
        .as(shell.out())
        .containsExactly(
            "first", "once", "List((Point(0),3), (Point(10),3))", "true", "2", "3", "21", "42");
    assertThat(shell.out()).contains("Task not serializable", "has in its field lock");
    Yarn.assertEnded(shell, FinalApplicationStatus.SUCCEEDED);
  }

  @Test
  void theGuidesSnippetsPrintWhatTheySay() throws IOException {
    String guide = Files.readString(Weft.CHECKOUT.resolve("docs/programming-guide.md"));
    String code = String.join("", found("(?s)```scala\n(.*?)```", guide));

    String marked = code.replace("println(", "println(\"answer \" + ");
    Command shell =
        Weft.script(
                "scala-shell",
                Weft.words("--driver-java-options -Djava.io.tmpdir=?", directory),
                Map.of(),
                marked)
            .succeeds();

    assertThat(found("answer (.*)", shell.out()))
        .as(shell.out())
        .hasSizeGreaterThan(5)
        .isEqualTo(found("// prints (.*)", code));
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @Test
  void aFailureShowsTheUsersLineFirstAndTheLogHasScalasCallSites() throws IOException {
    Command submit =
        Weft.submit(
                "--conf spark.eventLog.enabled=true --conf spark.eventLog.compress=false"
                    + " --conf spark.eventLog.dir=? --class scalatour.Failing ?",
                directory.toUri(),
                tour("2.13").resolve("tour.jar"))
            .exitsWith(1);

    assertThat(submit.err())
        .containsPattern(
            "error: java.lang.NumberFormatException: For input string: \"x\"\n"
                + "\tat scalatour.Failing\\S+\\(SmallPrograms.scala:\\d+\\)\n");
    StringBuilder log = new StringBuilder();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        log.append(new String(Files.readAllBytes(file)));
      }
    }
    assertThat(log).contains("mapPartitions at SmallPrograms.scala:", "at SmallPrograms.scala:");
  }

  @Test
  void aJavaProgramGetsScalasLibraryIfItTouchesIt() throws IOException {
    String jar = directory.resolve("mixed.jar").toString();
    String classes = Weft.CHECKOUT.resolve("integration-tests/target/test-classes").toString();
    Weft.tool("jar", "cf", jar, "-C", classes, "withscala");

    assertThat(
            Weft.submit("--master local-cluster[1,2,512] --class withscala.Mixed ?", jar)
                .succeeds()
                .out())
        .isEqualTo("[xxx, xx, x]\n[(xxx,3), (xx,2), (x,1)]\nsharedNone\n");
    assertThat(Weft.submit("--check ?", jar).succeeds().out()).contains("Weft has all");
    assertThat(
            Weft.submit("--conf weft.scala.version=none --class withscala.Mixed ?", jar)
                .exitsWith(1)
                .err())
        .contains("Weft does not have scala.", "weft.scala.version=2.13");
  }

  @Test
  void aJavaProgramThatDoesNotLoadsNoneEvenWithScalaInItsJar() throws IOException {
    Path input = Files.writeString(directory.resolve("in"), "a b a\n");
    Path loaded = directory.resolve("loaded");

    Weft.script(
            "submit",
            Weft.words("? ? ?", Weft.FAT_JOBS, input, directory.resolve("out")),
            Map.of("SPARK_SUBMIT_OPTS", "-Xlog:class+load:file=" + loaded),
            "")
        .succeeds();

    assertThat(loaded).content().contains(" jobs.WordCount ").doesNotContain(" scala.");
  }

  @Test
  void twoVersionsAtOnceGetOneMessage() throws IOException {
    String jar = directory.resolve("two.jar").toString();
    String older = tour("2.12").resolve("classes").toString();
    Weft.tool("jar", "cf", jar, "-C", older, "scalatour/Word.class");

    Command submit =
        Weft.submit(
                "--jars ? --class scalatour.WordCount ? in out",
                tour("2.13").resolve("tour.jar"),
                jar)
            .exitsWith(1);

    assertThat(submit.err().lines())
        .singleElement()
        .asString()
        .startsWith(
            "error: scalatour.Word was built by Scala 2.12, but scalatour.WordCount by Scala 2.13.");
  }

  @Test
  void theScalaExamplesGiveWhatTheJavaOnesGive() throws IOException {
    Path data = Weft.HOME.resolve("examples/data");
    for (String run : List.of("WordCount words.txt", "HotCategories visits.txt")) {
      String name = run.split(" ")[0];
      String input = data.resolve(run.split(" ")[1]).toString();

      assertThat(example("scala." + name, input)).isNotEmpty().isEqualTo(example(name, input));
    }
  }

  private static String example(String... words) throws IOException {
    return Weft.script("run-example", List.of(words), Map.of(), "").succeeds().out();
  }
}
