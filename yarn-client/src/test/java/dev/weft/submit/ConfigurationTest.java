package dev.weft.submit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.conf.UsageException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {
  private static final String CLEAN = "# 注释\nspark.app.name 日报 job\nspark.executor.memory 2g\n";

  @TempDir Path directory;

  private Configuration configure(String... words) {
    return new Configuration(
        CommandLine.parse(List.of(words)), Map.of("SPARK_CONF_DIR", directory.toString()));
  }

  private void defaults(String text, Charset charset) throws IOException {
    Files.writeString(directory.resolve("spark-defaults.conf"), text, charset);
  }

  @Test
  void flagsBeatConfWhichBeatsTheFile() throws IOException {
    defaults(
        "spark.app.name file\nspark.yarn.queue file\nspark.executor.cores 3",
        StandardCharsets.UTF_8);

    Configuration configuration =
        configure("--name=flag", "--conf", "spark.app.name=conf", "-c", "spark.yarn.queue=a=b");

    assertThat(configuration.settings().entries())
        .containsEntry("spark.app.name", "flag")
        .containsEntry("spark.yarn.queue", "a=b")
        .containsEntry("spark.executor.cores", "3");
    assertThat(configuration.describe())
        .contains("spark.app.name = flag  (--name)", "spark.executor.cores = 3  (" + directory);
  }

  @Test
  void everythingAfterTheJarIsThePrograms() {
    assertThat(CommandLine.parse(List.of("-v", "a.jar", "--master", "", "--help")).operands())
        .containsExactly("a.jar", "--master", "", "--help");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileReadsTheSameHoweverItWasSaved(String charset) throws IOException {
    String untidy = "spark.app.name\t=\t日报 job  \r\n\r\n  spark.executor.memory:\u00A02g \t";
    for (String text :
        List.of(CLEAN, "\uFEFF" + CLEAN, CLEAN.replace('\n', '\r'), untidy, "\uFEFF" + untidy)) {
      defaults(text, Charset.forName(charset));

      assertThat(configure().settings().entries())
          .isEqualTo(
              Map.of(
                  "spark.master",
                  "local[*]",
                  "spark.app.name",
                  "日报 job",
                  "spark.executor.memory",
                  "2g"));
    }
  }

  @Test
  void aValueInALegacyCharsetIsRefusedNotGuessed() throws IOException {
    defaults(CLEAN, Charset.forName("GBK"));

    assertThatThrownBy(this::configure)
        .hasMessageContaining("spark.app.name")
        .hasMessageContaining("UTF-8");
  }

  @Test
  void reportsAllBadValuesTogetherWithTheirSources() {
    Configuration configuration =
        configure(
            "--master",
            "k8s://x",
            "--executor-memory",
            "1.5g",
            "--driver-memory",
            "4",
            "--num-executors",
            "two",
            "--driver-java-options",
            "-Xmx1g",
            "--keytab",
            "k");

    assertThatThrownBy(configuration::settings)
        .hasMessageContainingAll(
            "'k8s://x'",
            "(From --executor-memory.)",
            "at least 32m",
            "(From --num-executors.)",
            "the heap is not set there",
            "together");
  }

  @Test
  void suggestsTheKeyThatWasMeantAndListsThoseWithoutEffect() {
    Configuration configuration =
        configure(
            "-c",
            "spark.executor.memroy=1g",
            "-c",
            "spark.sql.shuffle.partitions=8",
            "-c",
            "spark.executorEnv.A=1",
            "-c",
            "color=red");

    assertThat(configuration.warnings())
        .hasSize(2)
        .anyMatch(line -> line.endsWith("Did you mean spark.executor.memory?"));
    assertThat(configuration.describe().split("no effect")[1])
        .contains("spark.sql.shuffle.partitions")
        .doesNotContain("executorEnv");
    assertThat(configuration.settings().entries()).doesNotContainKey("color");
  }

  @Test
  void verboseOutputHidesSecrets() {
    assertThat(
            configure(
                    "-c",
                    "spark.hadoop.fs.s3a.secret.key=hunter2",
                    "--driver-java-options",
                    "-Ddb.password=hunter2")
                .describe())
        .doesNotContain("hunter2");
  }

  @Test
  void understandsSparksFormerMastersAndKeys() {
    assertThat(
            configure("--master", "yarn-cluster", "-c", "spark.yarn.executor.memoryOverhead=900")
                .settings()
                .entries())
        .isEqualTo(
            Map.of(
                "spark.master",
                "yarn",
                "spark.submit.deployMode",
                "cluster",
                "spark.executor.memoryOverhead",
                "900"));
    assertThatThrownBy(configure("--master", "yarn-client", "--deploy-mode", "cluster")::settings)
        .hasMessageContaining("contradicts");
    assertThatThrownBy(configure("--deploy-mode", "cluster")::settings)
        .hasMessageContaining("needs --master yarn");
  }

  @ParameterizedTest
  @CsvSource({
    "--supervise,Weft does not have --supervise",
    "--remote,it has no Spark Connect",
    "--executor-memroy,Did you mean --executor-memory?",
    "--class,needs a value",
    "--conf=x,KEY=VALUE"
  })
  void refusesOptionsByName(String option, String message) {
    assertThatThrownBy(() -> configure(option))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aUsersCollectorReplacesTheDefaultAndQuotesGroupWords() {
    List<String> options =
        DriverJvm.describe(
                List.of(
                    "--driver-memory",
                    "2g",
                    "--driver-java-options",
                    "-XX:+UseG1GC -Da='b c' -Dd=\"\\\"\""),
                Map.of())
            .options();

    assertThat(options)
        .contains("-Xmx2048m")
        .doesNotContain("-XX:+UseParallelGC")
        .endsWith("-XX:+UseG1GC", "-Da=b c", "-Dd=\"");
  }
}
