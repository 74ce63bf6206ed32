package dev.weft.compat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.conf.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.Attribute;
import org.objectweb.asm.ByteVector;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/** On classes that have only the marks which each of Scala's compilers leaves. */
class ScalaSearchTest {
  @TempDir Path classes;

  private static Attribute mark(String name, int... content) {
    return new Attribute(name) {
      @Override
      protected ByteVector write(
          ClassWriter writer, byte[] code, int length, int stack, int locals) {
        ByteVector bytes = new ByteVector();
        for (int each : content) {
          bytes.putByte(each);
        }
        return bytes;
      }
    };
  }

  private static Attribute signature(int minor) {
    return mark("ScalaSig", 5, minor, 0);
  }

  private void write(String name, int java, List<String> uses, Attribute... marks)
      throws IOException {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(java, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
    uses.forEach(writer::newClass);
    List.of(marks).forEach(writer::visitAttribute);
    Path file = classes.resolve(name + ".class");
    Files.createDirectories(file.getParent());
    Files.write(file, writer.toByteArray());
  }

  private Optional<ScalaVersion> search() throws IOException {
    try (ApplicationLoader loader =
        new ApplicationLoader(List.of(classes), getClass().getClassLoader())) {
      return ScalaSearch.versionFor(
          loader,
          List.of("my.app.Main"),
          version -> {
            throw new AssertionError("Nothing here needs a look at Scala's library");
          });
    }
  }

  private void assertRefusedAs(String found) {
    assertThatThrownBy(this::search)
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(
            "was built by Scala " + found + ". Weft runs jars built by Scala 2.12");
  }

  @Test
  void aScalaLibraryThatAJavaProgramCallsDecides() throws IOException {
    write("my/app/Main", Opcodes.V17, List.of("my/app/jobs/Job", "scala/Tuple2"));
    write("my/app/jobs/Job", Opcodes.V17, List.of("their/lib/Parser"));
    write("their/lib/Parser", Opcodes.V1_8, List.of(), signature(0));

    assertThat(search()).contains(ScalaVersion.V2_12);
  }

  @Test
  void scalaThatIsOnlyBundledDoesNot() throws IOException {
    write("my/app/Main", Opcodes.V17, List.of("scala/Tuple2"));
    write("their/lib/Parser", Opcodes.V1_8, List.of(), signature(2));
    write("scala/Tuple2", Opcodes.V1_8, List.of(), signature(2));

    assertThat(search()).isEmpty();
  }

  @Test
  void aJavaProgramStillStartsBesideAnOlderScala() throws IOException {
    write("my/app/Main", Opcodes.V17, List.of("their/lib/Parser"));
    write("their/lib/Parser", Opcodes.V1_6, List.of(), signature(0));

    assertThat(search()).isEmpty();
  }

  @Test
  void refusesAProgramOfScala211() throws IOException {
    write("my/app/Main", Opcodes.V1_6, List.of(), signature(0));

    assertRefusedAs("2.11 or older");
  }

  @Test
  void alsoIfItWasBuiltForJava8() throws IOException {
    write("my/app/Main", Opcodes.V1_8, List.of("my/app/Main$"), signature(0));
    write("my/app/Main$", Opcodes.V1_8, List.of(), mark("Scala"));

    assertRefusedAs("2.11 or older");
  }

  @Test
  void refusesAProgramOfScala3() throws IOException {
    write("my/app/Main", Opcodes.V1_8, List.of(), mark("TASTY", 1), mark("Scala"));

    assertRefusedAs("3");
  }
}
