package dev.weft.benchmarks.peer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Reads from Spark's published classes what a Scala program may call, writes a class that calls all
 * of it, and has {@code submit --check} say what Weft lacks.
 */
class WholeScalaApiIT {
  private static final String CLASSES =
      """
      SparkContext SparkContext$ rdd.RDD rdd.RDD$ rdd.PairRDDFunctions rdd.OrderedRDDFunctions
      rdd.DoubleRDDFunctions rdd.SequenceFileRDDFunctions rdd.AsyncRDDActions rdd.JdbcRDD rdd.JdbcRDD$
      rdd.ShuffledRDD rdd.CoGroupedRDD rdd.UnionRDD WritableConverter$ WritableFactory$ FutureAction
      Partitioner Partitioner$ HashPartitioner RangePartitioner RangePartitioner$ util.AccumulatorV2
      Dependency NarrowDependency OneToOneDependency RangeDependency Partition internal.Logging
      api.java.JavaSparkContext api.java.JavaSparkContext$ api.java.JavaRDDLike api.java.JavaRDD
      api.java.JavaRDD$ api.java.JavaPairRDD api.java.JavaPairRDD$ api.java.JavaDoubleRDD
      api.java.JavaDoubleRDD$ api.java.JavaHadoopRDD api.java.JavaNewHadoopRDD""";

  /** The members that are left out, by name, with the reason. The manual must list each. */
  private static final Map<String, String> EXCLUDED =
      Map.ofEntries(
          Map.entry("withResources", "Weft has no resource profiles"),
          Map.entry("getResourceProfile", "Weft has no resource profiles"),
          Map.entry("resources", "Weft has no resource profiles"),
          Map.entry("barrier", "Weft does not start a stage's tasks together"),
          Map.entry("isBarrier_", "the same"),
          Map.entry("getAllPools", "gives Spark's scheduler's own objects"),
          Map.entry("getPoolForName", "the same"),
          Map.entry("runApproximateJob", "takes a class that only Spark may implement"),
          Map.entry("setCallSite(CallSite)", "the same"),
          Map.entry("localProperties", "the thread-local behind getLocalProperty"),
          Map.entry("samplePointsPerPartitionHint", "Weft samples in its own way"),
          Map.entry("sketch", "the same"),
          Map.entry("determineBounds", "the same"));

  @TempDir Path work;

  @ParameterizedTest
  @ValueSource(strings = {"2.12", "2.13"})
  void hasEveryMemberButTheListedOnes(String version) throws Exception {
    List<String> members = sparksMembers(new ScalaBuild(version));
    Files.write(Files.createDirectory(work.resolve("all")).resolve("All.class"), calling(members));
    List<String> check = new ArrayList<>(Engines.WEFT);
    check.addAll(List.of("--check", "--conf", "weft.scala.version=" + version));
    check.add(work.resolve("all").toString());

    List<String> lacking =
        Engines.run(check, work, "check", Map.of()).out().stream()
            .filter(line -> line.endsWith(")"))
            .toList();

    assertThat(members).hasSizeGreaterThan(700);
    assertThat(lacking).isNotEmpty();
    assertThat(lacking.stream().filter(line -> !isExcluded(line))).isEmpty();
    String manual = Files.readString(Path.of("../docs/spark-compatibility.md"));
    assertThat(EXCLUDED.keySet()).allMatch(name -> manual.contains("`" + name + "`"));
  }

  private static boolean isExcluded(String line) {
    String member = line.replaceFirst(".*\\.", "");
    return EXCLUDED.containsKey(member) || EXCLUDED.containsKey(member.replaceFirst("\\(.*", ""));
  }

  private List<String> sparksMembers(ScalaBuild build) throws Exception {
    String classPath = build.jar() + File.pathSeparator + build.sparkClassPath();
    List<String> command =
        new ArrayList<>(
            List.of(Engines.JAVA, Engines.QUICK_JVM, "-cp", classPath, "scalatour.Surface"));
    Stream.of(CLASSES.split("\\s+")).forEach(name -> command.add("org.apache.spark." + name));
    return Engines.run(command, work, "members", Map.of()).answers();
  }

  /** It is only ever read, so the calls need no arguments. */
  private static byte[] calling(List<String> members) {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "All", null, "java/lang/Object", null);
    MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, "all", "()V", null, null);
    for (String member : members) {
      String[] words = member.split(" ");
      int call = words[2].equals("<init>") ? Opcodes.INVOKESPECIAL : Opcodes.INVOKEVIRTUAL;
      code.visitMethodInsn(call, words[1].replace('.', '/'), words[2], words[3], false);
    }
    code.visitMaxs(0, 0);
    return writer.toByteArray();
  }
}
