package dev.weft.compat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * Writes the engine's classes without their code, and with Spark's and Scala's names in them. The
 * Scala API and the lines of its shell are compiled against these, and then loaded as any jar that
 * was built for Spark is.
 */
public final class SparkDeclarations {
  private SparkDeclarations() {}

  /** The build calls this with the directory to write to. */
  public static void main(String[] words) throws IOException, URISyntaxException {
    Path engine =
        Path.of(SparkNames.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    for (String name : ClassFiles.namesIn(List.of(engine))) {
      String file = "/" + name.replace('.', '/') + ".class";
      try (InputStream in = SparkNames.class.getResourceAsStream(file)) {
        write(new ClassReader(in), Path.of(words[0]));
      }
    }
  }

  private static void write(ClassReader reader, Path directory) throws IOException {
    Remapper names = new ToSpark(reader);
    ClassWriter writer = new ClassWriter(0);
    reader.accept(new ClassRemapper(writer, names), ClassReader.SKIP_CODE);
    Path target = directory.resolve(names.map(reader.getClassName()) + ".class");
    Files.createDirectories(target.getParent());
    Files.write(target, writer.toByteArray());
  }

  /** A class of which Scala has its own keeps Weft's name, so that the Scala API can convert it. */
  private static final class ToSpark extends Remapper {
    private final String outermost;
    private final String parent;

    ToSpark(ClassReader reader) {
      super(Opcodes.ASM9);
      outermost = outermost(reader.getClassName());
      parent = reader.getSuperName();
    }

    private static String outermost(String type) {
      return type.contains("$") ? type.substring(0, type.indexOf('$')) : type;
    }

    private static String sparkName(String type) {
      return SparkNames.toSpark(type.replace('/', '.'));
    }

    @Override
    public String map(String type) {
      String spark = sparkName(type);
      boolean stays =
          !type.startsWith("dev/weft/")
              || (SparkNames.isScalasOwn(spark)
                  && (outermost(type).equals(outermost) || type.equals(parent)));
      return stays ? type : spark.replace('.', '/');
    }
  }
}
