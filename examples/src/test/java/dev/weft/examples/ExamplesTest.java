package dev.weft.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
  private static final String VISITS = "data/visits.txt";

  private static List<String> run(Consumer<String[]> main, String... args) {
    return Printed.by(() -> main.accept(args));
  }

  @Test
  void piIsNearPi() {
    assertThat(Double.parseDouble(run(Pi::main, "2").get(0).replace("Pi is roughly ", "")))
        .isCloseTo(Math.PI, within(0.005));
  }

  @Test
  void wordCountPrintsTheTopAndSavesAll(@TempDir Path directory) throws IOException {
    Path output = directory.resolve("counts");
    assertThat(run(WordCount::main, "data/words.txt", output.toString()))
        .hasSize(10)
        .startsWith("the\t10", "weft\t5", "a\t4", "and\t4");
    List<String> saved = new ArrayList<>();
    try (Stream<Path> files = Files.list(output)) {
      for (Path part :
          files.filter(file -> file.getFileName().toString().startsWith("part-")).toList()) {
        saved.addAll(Files.readAllLines(part));
      }
    }
    assertThat(saved).contains("(the,10)", "(shuttle,1)").doesNotHaveDuplicates();
  }

  @Test
  void accessLogCountsHoursAndOneDatesPaths() {
    assertThat(run(AccessLog::main, "data/access.log", "2026-03-03"))
        .containsExactly(
            "09:00\t3", "10:00\t2", "23:00\t1", "/basket\t1", "/cloth/linen\t2", "/index.html\t1");
  }

  @Test
  void topAdsKeepsThreeForEachProvince() {
    assertThat(run(TopAds::main, "data/ads.log"))
        .containsExactly("1\t[(7,3), (3,2), (5,1)]", "2\t[(9,2), (3,1)]");
  }

  @Test
  void hotCategoriesAgreeBothWays() {
    assertThat(run(HotCategories::main, VISITS))
        .containsExactly(
            "2\t3 clicks\t2 orders\t1 payments",
            "4\t3 clicks\t1 orders\t0 payments",
            "7\t1 clicks\t0 orders\t0 payments",
            "9\t0 clicks\t1 orders\t1 payments")
        .isEqualTo(run(HotCategoriesAccumulator::main, VISITS));
  }

  @Test
  void topSessionsFollowTheHotCategories() {
    assertThat(run(TopSessions::main, VISITS))
        .containsExactly("2\t[(s3,2), (s1,1)]", "4\t[(s2,2), (s1,1)]", "7\t[(s2,1)]", "9\t[]");
  }

  @Test
  void pageFlowOrdersEachSessionByTime() {
    assertThat(run(PageFlow::main, VISITS, "1,2,3,8,9"))
        .containsExactly(
            "1->2\t2 of 4\t0.5000",
            "2->3\t1 of 2\t0.5000",
            "3->8\t0 of 3\t0.0000",
            "8->9\t0 of 0\t0.0000");
  }

  @Test
  void productSalesReportsBothPeriods() {
    assertThat(run(ProductSales::main, "data/sales-march.tsv", "data/sales-april.tsv"))
        .hasSize(8)
        .contains(
            "Top 3 of the first\t[(silk,2400.00), (linen,1500.00), (wool,1200.50)]",
            "Above 1000 in both\t[silk, wool]",
            "hemp\ttotal 300.00\taverage 300.00",
            "wool\ttotal 2500.75\taverage 1250.38");
  }

  @Test
  void jsonLinesAveragesByKey() {
    assertThat(run(JsonLines::main, "data/orders.jsonl", "city", "metres"))
        .containsExactly("Ghent\t2\t9.50", "Leeds\t1\t30.00", "苏州\t1\t4.50");
  }

  @Test
  void pageRankConvergesAndKeepsTheTotal() {
    assertThat(run(PageRank::main, "data/links.txt", "60"))
        .containsExactly(
            "home\t2.2292", "shop\t1.1454", "about\t1.1454", "terms\t0.2821", "blog\t0.1980");
  }

  @Test
  void kmeansFindsTheThreeClusters() {
    assertThat(run(KMeans::main, "data/points.txt"))
        .containsExactly("0.50 1.00\t4 points", "20.50 0.50\t2 points", "10.00 11.00\t3 points");
  }

  @Test
  void reportsAMalformedLineWithItsText(@TempDir Path directory) throws IOException {
    String bad =
        Files.writeString(directory.resolve("bad.txt"), "not what any example reads\n").toString();
    List<Consumer<String[]>> readers =
        List.of(
            AccessLog::main,
            TopAds::main,
            HotCategories::main,
            HotCategoriesAccumulator::main,
            TopSessions::main,
            PageFlow::main,
            PageRank::main,
            KMeans::main,
            args -> ProductSales.main(new String[] {bad, bad}),
            args -> JsonLines.main(new String[] {bad, "a", "b"}));
    for (Consumer<String[]> main : readers) {
      assertThatThrownBy(() -> run(main, bad))
          .hasMessageContaining("Malformed line in " + bad + ": 'not what any example reads'");
    }
  }

  @Test
  void givesTheUsageLineForWrongArguments() {
    assertThatThrownBy(() -> run(WordCount::main)).hasMessage("Usage: WordCount INPUT [OUTPUT]");
    assertThatThrownBy(() -> run(Pi::main, "many")).hasMessageContaining("SLICES is 'many'");
  }
}
