package dev.weft.submit;

import dev.weft.conf.UsageException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The main class of {@code run-example}: submit, with an example's name in the place of a jar. */
public final class RunExample {
  private static final String USAGE = "Usage: run-example [OPTION...] NAME [ARGUMENT...]";
  private static final String PACKAGE = "dev.weft.examples.";

  private RunExample() {}

  public static void main(String[] words) {
    try {
      CommandLine line = CommandLine.parse(List.of(words));
      if (!line.answerQuestions(USAGE)) {
        List<String> operands = line.operands();
        Path jar = Installation.find("examples/examples.jar");
        List<String> submitted =
            new ArrayList<>(List.of(words).subList(0, words.length - operands.size()));
        submitted.addAll(List.of(Flag.CLASS.word, mainClass(operands, jar), jar.toString()));
        submitted.addAll(operands.subList(1, operands.size()));
        Submit.run(CommandLine.parse(submitted));
      }
    } catch (Throwable e) {
      Submit.fail(e);
    }
  }

  private static String mainClass(List<String> operands, Path jar)
      throws IOException, ClassNotFoundException {
    List<String> names = names(jar);
    String typed = operands.isEmpty() ? "" : operands.get(0);
    // Spark's own are called SparkPi, JavaWordCount and so on.
    String name = typed.replaceFirst("^(Java)?(Spark)?", "");
    if (!names.contains(name)) {
      throw new UsageException(
          (typed.isEmpty() ? "" : "there is no example named " + typed + ". ")
              + USAGE
              + "\nNAME is one of: "
              + String.join(" ", names));
    }
    return PACKAGE + name;
  }

  private static List<String> names(Path jar) throws IOException, ClassNotFoundException {
    List<String> names = new ArrayList<>();
    try (ZipFile zip = new ZipFile(jar.toFile());
        URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String file = entry.getName().replace('/', '.');
        if (file.matches(PACKAGE + "scala\\.\\w+\\.class")) {
          // It cannot be loaded without Scala. Each of these is a program.
          names.add(file.substring(PACKAGE.length(), file.lastIndexOf('.')));
        } else if (file.matches(PACKAGE + "\\w+\\.class")) {
          Class<?> type = loader.loadClass(file.substring(0, file.lastIndexOf('.')));
          if (Arrays.stream(type.getMethods()).anyMatch(each -> each.getName().equals("main"))) {
            names.add(type.getSimpleName());
          }
        }
      }
    }
    Collections.sort(names);
    return names;
  }
}
