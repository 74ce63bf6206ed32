package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ExamplesIT extends OnYarn {
  private static final List<String> RUNS =
      List.of(
          "Pi 2",
          "WordCount DATA/words.txt",
          "AccessLog DATA/access.log 2026-03-03",
          "TopAds DATA/ads.log",
          "HotCategories DATA/visits.txt",
          "HotCategoriesAccumulator DATA/visits.txt",
          "TopSessions DATA/visits.txt",
          "PageFlow DATA/visits.txt 1,2,3",
          "ProductSales DATA/sales-march.tsv DATA/sales-april.tsv",
          "JsonLines DATA/orders.jsonl city metres",
          "PageRank DATA/links.txt 5",
          "KMeans DATA/points.txt");

  private static String run(List<String> runs, String master) throws IOException {
    List<String> words =
        new ArrayList<>(
            Weft.words(
                "--master ? --num-executors 1 --executor-cores 2 --jars ? --class jobs.InTurn ?",
                master,
                Weft.HOME.resolve("examples/examples.jar"),
                Weft.JOBS));
    runs.forEach(run -> words.add("dev.weft.examples." + run.replace("DATA", "hdfs:///data")));
    return Weft.script("submit", words, Yarn.ENVIRONMENT, "").succeeds().out();
  }

  @BeforeAll
  static void uploadData() throws IOException {
    Yarn.HDFS.copyFromLocalFile(
        new org.apache.hadoop.fs.Path(Weft.HOME.resolve("examples/data").toUri()),
        new org.apache.hadoop.fs.Path("/data"));
  }

  @Test
  void theScriptListsEveryExample() throws IOException {
    String refusal = Weft.script("run-example", List.of("Nope"), Map.of(), "").exitsWith(1).err();

    assertThat(refusal.split("one of: ")[1].strip().split(" "))
        .contains("scala.WordCount", "scala.HotCategories")
        .filteredOn(name -> !name.contains("."))
        .containsExactlyInAnyOrderElementsOf(RUNS.stream().map(run -> run.split(" ")[0]).toList());
  }

  /** The examples' own tests check the local answers. */
  private static void assertSameOnYarn(List<String> runs) throws IOException {
    assertThat(run(runs, "yarn-cluster")).contains("the\t10").isEqualTo(run(runs, "local[2]"));
  }

  @Test
  void aCountAndAnIterationGiveOnYarnWhatTheyGiveLocally() throws IOException {
    assertSameOnYarn(RUNS.stream().filter(run -> run.matches("(WordCount|PageRank) .*")).toList());
  }

  @Test
  @Tag("thorough")
  void everyExampleGivesOnYarnWhatItGivesLocally() throws IOException {
    assertSameOnYarn(RUNS);
  }
}
