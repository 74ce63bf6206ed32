package dev.weft.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.conf.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AttachmentTest {
  @TempDir Path directory;

  private static List<Attachment> parse(String item) {
    return Attachment.parseAll(List.of(item));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b.txt",
        "a,b.txt",
        "50%.txt",
        "a#b.txt",
        "c++.txt",
        "log-12:30.txt",
        "数据.txt",
        "[1].txt"
      })
  void anyLocalNameSurvivesBeingWrittenIntoASetting(String name) throws IOException {
    String path = Files.createFile(directory.resolve(name)).toString();

    for (Attachment expected :
        List.of(new Attachment(path, name), new Attachment(path, "an alias"))) {
      assertThat(Attachment.parseAll(Values.list(expected.asItem()))).containsExactly(expected);
    }
    assertThat(parse(path)).containsExactly(new Attachment(path, name));
    assertThat(parse(Path.of(path).toUri().toString())).containsExactly(new Attachment(path, name));
  }

  @Test
  void expandsLocalGlobsAndLeavesRemoteFilesAlone() throws IOException {
    for (String name : List.of("b.jar", "a.jar", "c.txt")) {
      Files.createFile(directory.resolve(name));
    }

    assertThat(parse(directory + "/*.jar"))
        .extracting(Attachment::name)
        .containsExactly("a.jar", "b.jar");
    assertThat(parse("hdfs:///x/y.zip#z")).containsExactly(new Attachment("hdfs:///x/y.zip", "z"));
    assertThatThrownBy(() -> parse(directory + "/none.jar"))
        .hasMessageContaining("none.jar does not exist");
  }

  @Test
  void refusesNamesThatClashOrWouldReachAShell() {
    assertThatThrownBy(() -> Attachment.checkNames(parse("hdfs:///a/x"), parse("hdfs:///b.zip#x")))
        .hasMessageContaining("both called x");
    assertThatThrownBy(() -> Attachment.checkNames(List.of(), parse("hdfs:///b.rar")))
        .hasMessageContaining("--files");
    for (String name : List.of("$(id)", "a\"b", "../up", "..", "__weft_conf__")) {
      assertThatThrownBy(() -> Attachment.checkNames(parse("hdfs:///x#" + name), List.of()))
          .hasMessageContaining("PATH#NAME");
    }
  }
}
