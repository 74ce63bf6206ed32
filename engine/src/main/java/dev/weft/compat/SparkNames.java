package dev.weft.compat;

import dev.weft.core.Dialect;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringTokenizer;

/**
 * The one table of Spark's and Scala's classes that have a counterpart in Weft. Names are binary
 * names, as {@link Class#getName} gives them.
 */
public final class SparkNames {
  private static final String SPARK = "org.apache.spark";

  /** The packages directly below {@code org.apache.spark} in Spark 3 and 4, between spaces. */
  private static final String SPARKS_PACKAGES =
      " annotation api broadcast config deploy errors executor graphx input internal io kafka010"
          + " launcher mapred memory metrics ml mllib network partial paths rdd repl resource rpc"
          + " scheduler security serializer shuffle sql status storage streaming tags types udf ui"
          + " unsafe unused util ";

  /** Those in the table that the Scala API has anew, since their signatures are all Scala's. */
  private static final String SCALA_API =
      " SparkContext rdd.RDD rdd.JdbcRDD rdd.JdbcRDD$ConnectionFactory Dependency NarrowDependency"
          + " OneToOneDependency RangeDependency ShuffleDependency api.java.function.PairFunction ";

  private static final Map<String, String> TO_WEFT = new LinkedHashMap<>();
  private static final Map<String, String> TO_SPARK = new HashMap<>();

  static {
    String api = "dev.weft.api";
    add(SPARK + ".api.java", api, "JavaSparkContext JavaRDD JavaPairRDD JavaDoubleRDD JavaRDDLike");
    add(SPARK + ".api.java", api, "AbstractJavaRDDLike JavaHadoopRDD JavaNewHadoopRDD");
    add(SPARK + ".api.java", api, "JavaFutureAction JavaSparkStatusTracker");
    add(SPARK, api, "SparkContext RangePartitioner SparkJobInfo SparkStageInfo JobExecutionStatus");
    add(SPARK, api, "Dependency NarrowDependency OneToOneDependency RangeDependency");
    add(SPARK, api, "ShuffleDependency SparkExecutorInfo");
    add(SPARK + ".rdd", api, "RDD JdbcRDD JdbcRDD$ConnectionFactory");
    add(SPARK + ".partial", api, "PartialResult BoundedDouble");
    add(SPARK + ".sql", api, "SparkSession SparkSession$Builder DataFrameReader Dataset");
    add(SPARK + ".sql", api, "RuntimeConfig");
    add(SPARK + ".scheduler", api, "LiveListenerBus");
    add(SPARK + ".util.random", api, "SamplingUtils");

    String core = "dev.weft.core";
    add(SPARK + ".api.java", core, "Optional StorageLevels");
    add(SPARK, core, "SparkConf SparkException Partitioner HashPartitioner Partition");
    add(SPARK, core, "TaskContext TaskKilledException SparkFiles ReadOnlySparkConf");
    add(SPARK, core, "SparkUnsupportedOperationException SerializableWritable");
    add(SPARK + ".util", core, "SerializableConfiguration");
    add(SPARK + ".storage", core, "StorageLevel");
    add(SPARK + ".broadcast", core, "Broadcast");
    add(SPARK + ".input", core, "PortableDataStream");
    add(SPARK + ".util", core, "AccumulatorV2 LongAccumulator DoubleAccumulator");
    add(SPARK + ".util", core, "CollectionAccumulator StatCounter");
    add(SPARK + ".util", core, "TaskCompletionListener TaskFailureListener");
    add(SPARK + ".serializer", core, "KryoRegistrator KryoSerializer JavaSerializer Serializer");
    add(
        SPARK + ".serializer",
        core,
        "SerializerInstance SerializationStream DeserializationStream");
    add(SPARK, core, "SparkEnv");
    add(SPARK + ".executor", core, "TaskMetrics InputMetrics OutputMetrics");
    add(SPARK + ".executor", core, "ShuffleReadMetrics ShuffleWriteMetrics");
    add("scala.reflect", core, "ClassTag");
    add("scala.reflect.ClassTag$", core + ".ClassTag$Companion");
    add("scala", core, "Tuple2 Tuple3 Tuple4 Tuple5 Tuple6 Tuple7 Tuple8 Tuple9 Option Some");
    add("scala.collection.immutable", core, "Seq");
    add("scala.collection", core, "Seq");

    String scheduler = SPARK + ".scheduler";
    String listener = "dev.weft.listener";
    add(scheduler, listener, "SparkListener SparkListenerInterface SparkListenerEvent");
    add(scheduler, listener, "SparkListenerApplicationStart SparkListenerApplicationEnd");
    add(scheduler, listener, "SparkListenerExecutorAdded SparkListenerExecutorRemoved");
    add(scheduler, listener, "SparkListenerJobStart SparkListenerJobEnd JobResult JobFailed");
    add(scheduler, listener, "SparkListenerStageSubmitted SparkListenerStageCompleted StageInfo");
    add(scheduler, listener, "SparkListenerTaskStart SparkListenerTaskEnd TaskInfo");
    add(scheduler, listener, "SparkListenerUnpersistRDD");
    add(scheduler + ".cluster", listener, "ExecutorInfo");
    add(SPARK + ".storage", listener, "RDDInfo");
    add(SPARK, listener, "SparkFirehoseListener TaskEndReason TaskFailedReason ExceptionFailure");
    add(SPARK, listener, "FetchFailed TaskKilled TaskCommitDenied ExecutorLostFailure");
    add(scheduler + ".JobSucceeded$", listener + ".JobSucceeded");
    add(SPARK + ".Success$", listener + ".Success");

    String functions = SPARK + ".api.java.function";
    String function = "dev.weft.function";
    add(functions, function, "Function Function0 Function2 Function3 Function4");
    add(functions, function, "FlatMapFunction FlatMapFunction2 VoidFunction VoidFunction2");
    add(functions, function, "PairFunction PairFlatMapFunction");
    add(functions, function, "DoubleFunction DoubleFlatMapFunction");

    TO_WEFT.put("scala.Serializable", "java.io.Serializable");
  }

  private SparkNames() {}

  private static void add(String sparkPackage, String weftPackage, String simpleNames) {
    StringTokenizer names = new StringTokenizer(simpleNames);
    while (names.hasMoreTokens()) {
      String name = names.nextToken();
      add(sparkPackage + "." + name, weftPackage + "." + name);
    }
  }

  private static void add(String sparkName, String weftName) {
    TO_WEFT.put(sparkName, weftName);
    TO_SPARK.putIfAbsent(weftName, sparkName);
  }

  /** From Spark's names to Weft's. */
  public static Map<String, String> table() {
    return Collections.unmodifiableMap(TO_WEFT);
  }

  /** Weft's name for a class or array class, or the same name if the table lacks it. */
  public static String toWeft(String name) {
    return translate(name, TO_WEFT);
  }

  /** The name under which this process loads a class or array class that a program asks for. */
  public static String toLoaded(String name) {
    String element =
        name.endsWith(";") ? name.substring(name.indexOf('L') + 1, name.length() - 1) : name;
    return Dialect.get() != null && isScalasOwn(element) ? name : toWeft(name);
  }

  /** Whether Weft's counterpart stands for a class in every application. */
  static boolean isShared(String name) {
    return TO_WEFT.containsKey(name) && !isScalasOwn(name);
  }

  /** Whether a class keeps its name in an application that has Scala. */
  static boolean isScalasOwn(String name) {
    return name.startsWith("scala.")
        || (name.startsWith(SPARK + ".")
            && SCALA_API.contains(" " + name.substring(SPARK.length() + 1) + " "));
  }

  /** Spark 4's name for a class or array class, or the same name if the table lacks it. */
  public static String toSpark(String name) {
    return translate(name, TO_SPARK);
  }

  /** Whether a class lies in a package of Spark or Scala, with or without a counterpart. */
  public static boolean isSparkOrScala(String name) {
    if (!name.startsWith(SPARK + ".")) {
      return name.startsWith("scala.");
    }
    int start = SPARK.length() + 1;
    int end = name.indexOf('.', start);
    return end < 0 || SPARKS_PACKAGES.contains(" " + name.substring(start, end) + " ");
  }

  private static String translate(String name, Map<String, String> names) {
    if (name.startsWith("[") && name.endsWith(";")) {
      int start = name.indexOf('L') + 1;
      String element = name.substring(start, name.length() - 1);
      return name.substring(0, start) + names.getOrDefault(element, element) + ";";
    }
    return names.getOrDefault(name, name);
  }
}
