package dev.weft.submit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Has bash itself judge what the scripts are told. */
class DriverJvmTest {
  private static List<String> words(String line) {
    return List.of(line.split(" +"));
  }

  private static String bash(String script, List<String> words, Map<String, String> environment)
      throws Exception {
    List<String> command = new ArrayList<>(List.of("bash", "-uc", script, "bash"));
    command.addAll(words);
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.startsWith("SPARK_"));
    builder.environment().putAll(environment);
    return new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  private static boolean holds(
      DriverJvm.Answer answer, List<String> words, Map<String, String> environment)
      throws Exception {
    String said = bash(answer.condition() + "; printf $?", words, environment);
    assertThat(said).isIn("0", "1");
    return said.equals("0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --name a --class A a.jar 1   | --name b --class B b.jar --master yarn | true
      -c spark.yarn.tags=1 a.jar   | -c spark.yarn.tags=2 a.jar             | true
      --name=a a.jar               | --name=b b.jar                         | true
      --driver-memory 2g a.jar     | --driver-memory 2g b.jar x             | true
      --driver-memory 2g a.jar     | --driver-memory 3g a.jar               | false
      --driver-memory=2g a.jar     | --driver-memory=2gb a.jar              | false
      -c spark.driver=1 a.jar      | -c spark.driver.memory=2g a.jar        | false
      -c spark.driver.memory=2g a  | -c spark.driver.memory=3g a            | false
      -c *=1 a.jar                 | -c spark.driver.memory=1 a.jar         | false
      --name a a.jar               | --name a --driver-memory 2g a.jar      | false
      --name a a.jar               | --name                                 | false
      --master local a.jar         | --master yarn-cluster a.jar            | false
      --name a a.py                | --name b b.py x.jar                    | true
      a.py                         | a.jar x.py                             | false
      a.jar                        | pyspark-shell                          | false
      --check a.jar                | a.jar                                  | false
      a.jar                        | --version                              | false
      --properties-file a a.jar    | --properties-file b a.jar              | false
      """)
  void anAnswerIsReusedOnlyWhereItWouldBeGivenAgain(String first, String second, boolean reused)
      throws Exception {
    DriverJvm.Answer answer = DriverJvm.describe(words(first), Map.of());

    assertThat(holds(answer, words(first), Map.of())).isTrue();
    assertThat(holds(answer, words(second), Map.of())).isEqualTo(reused);
    if (reused) {
      assertThat(DriverJvm.describe(words(second), Map.of())).isEqualTo(answer);
    }
  }

  @Test
  void anAnswerLapsesWithItsVariablesAndWhenADefaultsFileAppears(@TempDir Path conf)
      throws Exception {
    Map<String, String> environment = Map.of("SPARK_CONF_DIR", conf.toString());
    List<String> line = words("a.jar");
    DriverJvm.Answer answer = DriverJvm.describe(line, environment);

    assertThat(holds(answer, line, environment)).isTrue();
    assertThat(holds(answer, line, Map.of("SPARK_CONF_DIR", "elsewhere"))).isFalse();
    assertThat(
            holds(
                answer,
                line,
                Map.of("SPARK_CONF_DIR", conf.toString(), "SPARK_DRIVER_MEMORY", "2g")))
        .isFalse();
    Files.writeString(conf.resolve("spark-defaults.conf"), "spark.driver.memory 2g");
    assertThat(holds(answer, line, environment)).isFalse();
    assertThat(holds(DriverJvm.describe(line, environment), line, environment)).isTrue();
  }

  @Test
  void oddCharactersArriveAsTheyAreAndOtherValuesAreNotKept() throws Exception {
    String odd = "a'b\n$(echo c) `d` \\ * ;";
    List<String> line =
        List.of("--driver-library-path", odd, "--conf", "spark.password=s3cret", "a.jar");
    DriverJvm.Answer answer = DriverJvm.describe(line, Map.of());

    assertThat(answer.condition() + answer.assignments()).doesNotContain("s3cret", "\n");
    assertThat(holds(answer, line, Map.of())).isTrue();
    assertThat(bash(answer.assignments() + "; printf %s \"$JVM_LIBRARIES\"", line, Map.of()))
        .isEqualTo(odd);
  }

  @Test
  void aBadCommandLineIsLeftForSubmitToRefuse() {
    assertThat(DriverJvm.describe(words("--driver-memory lots a.jar"), Map.of()))
        .isEqualTo(DriverJvm.Answer.light("", ""));
  }
}
