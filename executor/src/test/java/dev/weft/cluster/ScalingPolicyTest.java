package dev.weft.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.conf.ClusterSettings;
import dev.weft.conf.Settings;
import dev.weft.scheduler.Workload;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScalingPolicyTest {
  private static final String DYNAMIC = "spark.dynamicAllocation.";

  private static ScalingPolicy dynamic(Map<String, String> more) {
    Map<String, String> entries = new HashMap<>(Map.of(DYNAMIC + "enabled", "true"));
    more.forEach((key, value) -> entries.put(DYNAMIC + key, value));
    return new ScalingPolicy(new Settings(entries));
  }

  private static ScalingPolicy.Decision at(
      int second, ScalingPolicy policy, int waiting, int running, int alive, String... idle) {
    return policy.decide(
        new Workload(waiting, running, Map.of(), Set.of(idle), Set.of()),
        alive,
        TimeUnit.SECONDS.toNanos(second));
  }

  @Test
  void doublesItsStepsWhileTasksWaitUpToTheMaximum() {
    ScalingPolicy policy = dynamic(Map.of("maxExecutors", "10"));

    assertThat(IntStream.range(0, 6).map(second -> at(second, policy, 100, 0, 0).executors()))
        .containsExactly(0, 1, 3, 7, 10, 10);
  }

  @Test
  void neverAsksForMoreThanTheTasksNeedAndTakesBackWhatTheyNoLongerDo() {
    ScalingPolicy policy = dynamic(Map.of());

    assertThat(IntStream.range(0, 5).map(second -> at(second, policy, 4, 0, 0).executors()))
        .containsExactly(0, 1, 3, 4, 4);
    assertThat(at(5, policy, 0, 1, 1).executors()).isEqualTo(1);
  }

  @Test
  void releasesOnlyThoseIdleThroughoutTheTimeoutAndKeepsTheMinimum() {
    ScalingPolicy policy = dynamic(Map.of("minExecutors", "1", "initialExecutors", "3"));
    at(0, policy, 0, 0, 3, "1", "2", "3");

    assertThat(at(30, policy, 0, 0, 3, "1", "2"))
        .isEqualTo(new ScalingPolicy.Decision(3, List.of()));
    assertThat(at(60, policy, 0, 0, 3, "1", "2", "3"))
        .isEqualTo(new ScalingPolicy.Decision(1, List.of("1", "2")));
    assertThat(at(600, policy, 0, 0, 1, "3")).isEqualTo(new ScalingPolicy.Decision(1, List.of()));
  }

  @Test
  void aFixedCountComesFromInstancesOrElseFromTotalCores() {
    Map<String, String> cores = Map.of("spark.cores.max", "9", "spark.executor.cores", "2");

    assertThat(new ScalingPolicy(new Settings(Map.of())).target()).isEqualTo(2);
    assertThat(new ScalingPolicy(new Settings(cores)).target()).isEqualTo(4);
    assertThat(new ScalingPolicy(new Settings(cores).with(ClusterSettings.EXECUTORS, "7")).target())
        .isEqualTo(7);
  }

  @Test
  void refusesCountsWithWhichNothingCouldRun() {
    assertThatThrownBy(
            () -> new ScalingPolicy(new Settings(Map.of("spark.executor.instances", "0"))))
        .hasMessageContaining("--num-executors");
    assertThatThrownBy(() -> dynamic(Map.of("minExecutors", "3", "maxExecutors", "2")))
        .hasMessageContaining("is more than");
  }
}
