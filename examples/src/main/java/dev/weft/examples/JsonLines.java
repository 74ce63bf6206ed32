package dev.weft.examples;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weft.api.JavaPairRDD;
import dev.weft.api.JavaSparkContext;
import dev.weft.core.StatCounter;
import dev.weft.core.Tuple2;
import java.io.IOException;
import java.util.Locale;

/**
 * Reads one JSON object from each line, and prints the count and mean of a number for each value of
 * a key.
 */
public final class JsonLines {
  /** Static, so that each executor makes its own and no task has to carry it. */
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private JsonLines() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("JsonLines INPUT KEY_FIELD NUMBER_FIELD", args)) {
      String layout = "a JSON object with \"" + args[1] + "\" and a number in \"" + args[2] + "\"";
      JavaPairRDD.fromJavaRDD(
              Examples.parseLines(sc, args[0], layout, line -> parse(line, args[1], args[2])))
          .aggregateByKey(new StatCounter(), StatCounter::merge, StatCounter::merge)
          .sortByKey()
          .collect()
          .forEach(
              group ->
                  System.out.printf(
                      Locale.ROOT,
                      "%s\t%d\t%.2f%n",
                      group._1(),
                      group._2().count(),
                      group._2().mean()));
    }
  }

  private static Tuple2<String, Double> parse(String line, String keyField, String numberField)
      throws IOException {
    JsonNode object = JSON.readTree(line);
    if (!object.path(keyField).isValueNode() || !object.path(numberField).isNumber()) {
      throw new IllegalArgumentException("A field is missing");
    }
    return new Tuple2<>(object.path(keyField).asText(), object.path(numberField).asDouble());
  }
}
