package dev.weft.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.conf.Settings;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FailureBudgetTest {
  @Test
  void givesUpAtTwiceTheExecutorsAndReportsTheFirstFailure() {
    FailureBudget budget = new FailureBudget(new Settings(Map.of()));

    assertThat(Stream.of("first", "second", "third").map(reason -> budget.count(reason, 2, 0)))
        .allMatch(Optional::isEmpty);
    assertThat(budget.count("fourth", 2, 0).orElseThrow()).contains("(4)").endsWith("first");
  }

  @Test
  void forgetsFailuresOutsideTheWindow() {
    FailureBudget budget =
        new FailureBudget(
            new Settings(
                Map.of(
                    "spark.executor.maxNumFailures",
                    "2",
                    "spark.executor.failuresValidityInterval",
                    "1s")));
    budget.count("old", 1, 0);

    assertThat(budget.count("recent", 1, 2_000_000_000L)).isEmpty();
    assertThat(budget.count("new", 1, 2_500_000_000L).orElseThrow()).endsWith("recent");
  }
}
