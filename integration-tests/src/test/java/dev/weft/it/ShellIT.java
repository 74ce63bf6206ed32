package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Test;

class ShellIT extends OnYarn {
  private static final String SESSION =
      """
      record Point(int x) implements Serializable {}
      int factor = 10;
      int scale(int x) { return x * factor; }
      var numbers = sc.parallelize(List.of(1, 2, 3), 3);
      System.out.println("answer " + numbers.map(n -> new Point(scale(n))).collect());
      factor = 100;
      System.out.println("answer " + numbers.map(n -> new Point(scale(n))).collect());
      record Point(int x, String name) implements Serializable {}
      int scale(int x) { return -x * factor; }
      System.out.println("answer " + numbers.map(n -> new Point(scale(n), "p")).first());
      System.out.println("answer " + numbers.map(new Function<Integer, Integer>() { public Integer call(Integer n) { return n + factor; } }).collect());
      var seen = sc.sc().longAccumulator();
      sc.parallelize(Collections.nCopies(100_000, 1), 8).foreach(n -> seen.add(n));
      System.out.println("answer " + seen.value());
      for (factor = 1; factor <= 2; factor++) { System.out.println("answer " + numbers.map(n -> n * factor).reduce(Integer::sum)); }
      """;
  private static final List<String> ANSWERS =
      List.of(
          "[Point[x=10], Point[x=20], Point[x=30]]",
          "[Point[x=100], Point[x=200], Point[x=300]]",
          "Point[x=-100, name=p]",
          "[101, 102, 103]",
          "100000",
          "6",
          "12");

  private static List<String> answers(Command shell) throws IOException {
    return Pattern.compile("answer (.*)")
        .matcher(shell.out())
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void whatIsTypedRunsOnTheExecutorsAlsoAfterBeingRedefined() throws Exception {
    Command shell =
        Weft.script(
                "shell",
                Weft.words("--master yarn --num-executors 1 --executor-cores 2"),
                Yarn.ENVIRONMENT,
                SESSION + "/exit\n")
            .succeeds();

    assertThat(answers(shell)).as(shell.out()).isEqualTo(ANSWERS);
    Yarn.assertEnded(shell, FinalApplicationStatus.SUCCEEDED);
  }

  @Test
  void theLocalShellGivesTheSameAnswersAndSurvivesAReset() throws IOException {
    Command shell =
        Weft.script(
                "shell",
                List.of(),
                Map.of(),
                SESSION + "/reset\n" + SESSION.replace("10;", "20;") + "/exit 3\n")
            .exitsWith(3);

    assertThat(answers(shell))
        .as(shell.out())
        .startsWith(ANSWERS.toArray(String[]::new))
        .hasSize(14)
        .contains("[Point[x=20], Point[x=40], Point[x=60]]");
  }
}
