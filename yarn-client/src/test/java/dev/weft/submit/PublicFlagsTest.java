package dev.weft.submit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A line may be added here, but none that a release has offered may go. */
class PublicFlagsTest {
  private static final List<String> OFFERED =
      """
      --archives VALUE spark.archives
      --check
      --class VALUE
      --conf VALUE
      --deploy-mode VALUE spark.submit.deployMode
      --driver-class-path VALUE spark.driver.extraClassPath
      --driver-cores VALUE spark.driver.cores
      --driver-java-options VALUE spark.driver.extraJavaOptions
      --driver-library-path VALUE spark.driver.extraLibraryPath
      --driver-memory VALUE spark.driver.memory
      --exclude-packages VALUE spark.jars.excludes
      --executor-cores VALUE spark.executor.cores
      --executor-memory VALUE spark.executor.memory
      --files VALUE spark.files
      --help
      --jars VALUE spark.jars
      --keytab VALUE spark.kerberos.keytab
      --kill VALUE
      --master VALUE spark.master
      --name VALUE spark.app.name
      --num-executors VALUE spark.executor.instances
      --packages VALUE spark.jars.packages
      --principal VALUE spark.kerberos.principal
      --properties-file VALUE
      --proxy-user VALUE
      --py-files VALUE spark.submit.pyFiles
      --queue VALUE spark.yarn.queue
      --repositories VALUE spark.jars.repositories
      --status VALUE
      --total-executor-cores VALUE spark.cores.max
      --verbose
      --version
      """
          .lines()
          .toList();

  private static String describe(Flag flag) {
    return flag.word
        + (flag.takesValue() ? " VALUE" : "")
        + flag.key().map(key -> " " + key).orElse("");
  }

  @Test
  void eachFlagStaysAndSetsWhatItDid() {
    assertThat(Arrays.stream(Flag.values()).map(PublicFlagsTest::describe))
        .containsExactlyInAnyOrderElementsOf(OFFERED);
  }

  @Test
  void theShortFormsStay() {
    assertThat(List.of("-c", "-v", "-h"))
        .map(Flag::named)
        .containsExactly(Flag.CONF, Flag.VERBOSE, Flag.HELP);
  }
}
