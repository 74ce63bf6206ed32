package dev.weft.conf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds docs/configuration.md to the code. With -Dregenerate, it writes the table first. */
class SettingsTableTest {
  private static final Path PAGE = Path.of("../docs/configuration.md");
  private static final String MARK =
      "<!-- SettingsTableTest writes everything below this line. -->\n";

  private static String table() {
    StringBuilder table = new StringBuilder("\n| Setting | Default | Meaning |\n|---|---|---|\n");
    Catalog.all().stream()
        .sorted(Comparator.comparing(Setting::key))
        .forEach(
            setting -> {
              String byDefault = Objects.requireNonNullElse(setting.defaultText(), "");
              table.append(
                  Stream.of(
                          "`" + setting.key() + "`",
                          byDefault.isEmpty() ? "" : "`" + byDefault + "`",
                          setting.description())
                      .map(cell -> cell.replace("|", "\\|"))
                      .collect(Collectors.joining(" | ", "| ", " |\n")));
            });
    return table.toString();
  }

  @Test
  void theManualListsEverySetting() throws IOException {
    String page = Files.readString(PAGE);
    String expected = page.substring(0, page.indexOf(MARK)) + MARK + table();
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(PAGE, expected);
    }

    assertThat(Files.readAllLines(PAGE))
        .as("To update it: mvn -q -pl engine -Dquick test -Dtest=SettingsTableTest -Dregenerate")
        .containsExactlyElementsOf(expected.lines().toList());
  }

  @Test
  void eachKeyIsDeclaredOnceAndItsDefaultParses() {
    assertThat(Catalog.all()).extracting(Setting::key).doesNotHaveDuplicates();
    assertThat(Catalog.all())
        .filteredOn(setting -> setting.defaultText() != null)
        .allSatisfy(
            setting -> assertThat((Object) setting.parse(setting.defaultText())).isNotNull());
  }
}
