package dev.weft.api;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Broadcast;
import dev.weft.core.CsvOptions;
import dev.weft.core.Optional;
import dev.weft.core.PortableDataStream;
import dev.weft.core.ReadOnlySparkConf;
import dev.weft.core.SparkConf;
import dev.weft.core.SparkEnv;
import dev.weft.core.Tuple2;
import dev.weft.driver.LocalProperties;
import dev.weft.io.HadoopSetup;
import dev.weft.io.hadoop.HadoopSources;
import dev.weft.operations.BoundNode;
import dev.weft.operations.Inputs;
import dev.weft.operations.Layouts;
import dev.weft.rdd.RddNode;
import java.io.Closeable;
import java.io.File;
import java.net.URI;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.InputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.jspecify.annotations.Nullable;

/** The way into Weft: starts an application and makes its first RDDs. Thread-safe. */
public class JavaSparkContext implements Closeable {
  private final SparkContext sc;

  public JavaSparkContext(SparkContext sc) {
    this.sc = sc;
  }

  public JavaSparkContext() {
    this(new SparkContext());
  }

  public JavaSparkContext(SparkConf conf) {
    this(new SparkContext(conf));
  }

  public JavaSparkContext(String master, String appName) {
    this(new SparkContext(master, appName));
  }

  public JavaSparkContext(String master, String appName, SparkConf conf) {
    this(new SparkContext(master, appName, conf));
  }

  public JavaSparkContext(
      String master, String appName, @Nullable String sparkHome, String jarFile) {
    this(master, appName, sparkHome, new String[] {jarFile});
  }

  public JavaSparkContext(
      String master, String appName, @Nullable String sparkHome, String[] jars) {
    this(master, appName, sparkHome, jars, Map.of());
  }

  public JavaSparkContext(
      String master,
      String appName,
      @Nullable String sparkHome,
      String[] jars,
      Map<String, String> environment) {
    this(master, appName, confOf(sparkHome, jars, environment));
  }

  private static SparkConf confOf(
      @Nullable String sparkHome, String[] jars, Map<String, String> environment) {
    SparkConf conf = jars.length == 0 ? new SparkConf() : new SparkConf().setJars(jars);
    environment.forEach(conf::setExecutorEnv);
    return sparkHome == null ? conf : conf.setSparkHome(sparkHome);
  }

  public static JavaSparkContext fromSparkContext(SparkContext sc) {
    return new JavaSparkContext(sc);
  }

  public static SparkContext toSparkContext(JavaSparkContext jsc) {
    return jsc.sc;
  }

  public static String[] jarOfObject(Object obj) {
    return jarOfClass(obj.getClass());
  }

  /** The jar that a class came from, or nothing. */
  public static String[] jarOfClass(Class<?> cls) {
    CodeSource source = cls.getProtectionDomain().getCodeSource();
    String path = source == null ? null : URI.create(source.getLocation().toString()).getPath();
    return path != null && new File(path).isFile() ? new String[] {path} : new String[0];
  }

  public SparkContext sc() {
    return sc;
  }

  private HadoopSetup hadoop() {
    return sc.driver().hadoop();
  }

  public <T> JavaRDD<T> parallelize(List<T> list) {
    return parallelize(list, sc.defaultParallelism());
  }

  public <T> JavaRDD<T> parallelize(List<T> list, int numSlices) {
    return new JavaRDD<>(Inputs.slices(sc.driver(), list, numSlices));
  }

  public <T> JavaRDD<T> emptyRDD() {
    return new JavaRDD<>(Inputs.<T>empty(sc.driver()));
  }

  public <K, V> JavaPairRDD<K, V> parallelizePairs(List<Tuple2<K, V>> list) {
    return JavaPairRDD.fromJavaRDD(parallelize(list));
  }

  public <K, V> JavaPairRDD<K, V> parallelizePairs(List<Tuple2<K, V>> list, int numSlices) {
    return JavaPairRDD.fromJavaRDD(parallelize(list, numSlices));
  }

  public JavaDoubleRDD parallelizeDoubles(List<Double> list) {
    return new JavaDoubleRDD(parallelize(list).rdd());
  }

  public JavaDoubleRDD parallelizeDoubles(List<Double> list, int numSlices) {
    return new JavaDoubleRDD(parallelize(list, numSlices).rdd());
  }

  public JavaRDD<String> textFile(String path) {
    return textFile(path, sc.defaultMinPartitions());
  }

  /** The path is a file, a directory, a glob, or several of these with commas between. */
  public JavaRDD<String> textFile(String path, int minPartitions) {
    return sc.textFile(path, minPartitions).toJavaRDD();
  }

  /** Each row's fields, with the separator detected and no header. Spark has no such method. */
  public JavaRDD<List<String>> csvFile(String path) {
    return csvFile(path, CsvOptions.defaults());
  }

  public JavaRDD<List<String>> csvFile(String path, CsvOptions options) {
    return new JavaRDD<>(Inputs.csv(sc.driver(), path, options));
  }

  public JavaPairRDD<String, String> wholeTextFiles(String path) {
    return wholeTextFiles(path, sc.defaultMinPartitions());
  }

  public JavaPairRDD<String, String> wholeTextFiles(String path, int minPartitions) {
    return new JavaPairRDD<>(sc.wholeTextFiles(path, minPartitions));
  }

  public JavaPairRDD<String, PortableDataStream> binaryFiles(String path) {
    return binaryFiles(path, sc.defaultMinPartitions());
  }

  public JavaPairRDD<String, PortableDataStream> binaryFiles(String path, int minPartitions) {
    return new JavaPairRDD<>(Inputs.binaryFiles(sc.driver(), path, minPartitions));
  }

  public JavaRDD<byte[]> binaryRecords(String path, int recordLength) {
    return new JavaRDD<>(
        Inputs.binaryRecords(sc.driver(), path, recordLength, hadoop().snapshot()));
  }

  public <K, V> JavaPairRDD<K, V> sequenceFile(
      String path, Class<K> keyClass, Class<V> valueClass) {
    return sequenceFile(path, keyClass, valueClass, sc.defaultMinPartitions());
  }

  /** Every record has a key and a value of its own, so they can be cached and collected. */
  public <K, V> JavaPairRDD<K, V> sequenceFile(
      String path, Class<K> keyClass, Class<V> valueClass, int minPartitions) {
    return new JavaHadoopRDD<>(sc, path, HadoopSources.sequence(hadoop(), path, minPartitions));
  }

  public <T> JavaRDD<T> objectFile(String path) {
    return objectFile(path, sc.defaultMinPartitions());
  }

  public <T> JavaRDD<T> objectFile(String path, int minPartitions) {
    return new JavaRDD<>(Inputs.<T>objects(sc.driver(), path, minPartitions));
  }

  public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopRDD(
      JobConf conf, Class<F> inputFormatClass, Class<K> keyClass, Class<V> valueClass) {
    return hadoopRDD(conf, inputFormatClass, keyClass, valueClass, sc.defaultMinPartitions());
  }

  public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopRDD(
      JobConf conf,
      Class<F> inputFormatClass,
      Class<K> keyClass,
      Class<V> valueClass,
      int minPartitions) {
    // As an Object first, or verifying this class would load Hadoop's to compare the two types.
    Configuration plain = cast(conf);
    return new JavaHadoopRDD<>(
        sc, null, HadoopSources.oldApi(hadoop(), plain, null, inputFormatClass, minPartitions));
  }

  public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopFile(
      String path, Class<F> inputFormatClass, Class<K> keyClass, Class<V> valueClass) {
    return hadoopFile(path, inputFormatClass, keyClass, valueClass, sc.defaultMinPartitions());
  }

  public <K, V, F extends InputFormat<K, V>> JavaPairRDD<K, V> hadoopFile(
      String path,
      Class<F> inputFormatClass,
      Class<K> keyClass,
      Class<V> valueClass,
      int minPartitions) {
    return new JavaHadoopRDD<>(
        sc,
        path,
        HadoopSources.oldApi(
            hadoop(), hadoopConfiguration(), path, inputFormatClass, minPartitions));
  }

  public <K, V, F extends org.apache.hadoop.mapreduce.InputFormat<K, V>>
      JavaPairRDD<K, V> newAPIHadoopFile(
          String path, Class<F> fClass, Class<K> kClass, Class<V> vClass, Configuration conf) {
    return new JavaNewHadoopRDD<>(sc, path, HadoopSources.newApi(hadoop(), conf, path, fClass));
  }

  public <K, V, F extends org.apache.hadoop.mapreduce.InputFormat<K, V>>
      JavaPairRDD<K, V> newAPIHadoopRDD(
          Configuration conf, Class<F> fClass, Class<K> kClass, Class<V> vClass) {
    return new JavaNewHadoopRDD<>(sc, null, HadoopSources.newApi(hadoop(), conf, null, fClass));
  }

  /** Reads what {@code getCheckpointFile} names, from this application or another. */
  public <T> JavaRDD<T> checkpointFile(String path) {
    return new JavaRDD<>(Inputs.<T>checkpoint(sc.driver(), path));
  }

  @SafeVarargs
  @SuppressWarnings("varargs")
  public final <T> JavaRDD<T> union(JavaRDD<T>... rdds) {
    return new JavaRDD<>(unionOf(Arrays.asList(rdds)));
  }

  @SafeVarargs
  @SuppressWarnings("varargs")
  public final <K, V> JavaPairRDD<K, V> union(JavaPairRDD<K, V>... rdds) {
    return new JavaPairRDD<>(unionOf(Arrays.asList(rdds)));
  }

  public JavaDoubleRDD union(JavaDoubleRDD... rdds) {
    return new JavaDoubleRDD(unionOf(Arrays.asList(rdds)));
  }

  private <T> RDD<T> unionOf(List<? extends JavaRDDLike<T, ?>> rdds) {
    if (rdds.isEmpty()) {
      throw new IllegalArgumentException("requirement failed: Union called on no RDDs");
    }
    return new RDD<>(
        Layouts.union(sc.driver(), rdds.stream().map(each -> each.rdd().bound()).toList()));
  }

  /** The value must not change afterwards. */
  public <T> Broadcast<T> broadcast(T value) {
    sc.driver().checkRunning();
    return sc.driver().broadcasts().create(value);
  }

  public JavaSparkStatusTracker statusTracker() {
    return new JavaSparkStatusTracker(sc);
  }

  public Map<Integer, JavaRDD<?>> getPersistentRDDs() {
    Map<Integer, JavaRDD<?>> rdds = new TreeMap<>();
    for (RddNode<?> node : sc.driver().persisted().list()) {
      rdds.put(node.id(), new JavaRDD<>(new BoundNode<>(sc.driver(), node)));
    }
    return rdds;
  }

  public Boolean isLocal() {
    return sc.isLocal();
  }

  public String sparkUser() {
    return sc.sparkUser();
  }

  public String master() {
    return sc.master();
  }

  public String appName() {
    return sc.appName();
  }

  public List<String> jars() {
    return sc.driver().attachments().jars();
  }

  public Long startTime() {
    return sc.startTime();
  }

  public String version() {
    return sc.version();
  }

  public SparkEnv env() {
    return sc.env();
  }

  public Integer defaultParallelism() {
    return sc.defaultParallelism();
  }

  public Integer defaultMinPartitions() {
    return sc.defaultMinPartitions();
  }

  public Optional<String> getSparkHome() {
    return Optional.ofNullable(
        sc.driver().settings().entries().getOrDefault("spark.home", System.getenv("SPARK_HOME")));
  }

  public SparkConf getConf() {
    return sc.getConf();
  }

  public ReadOnlySparkConf getReadOnlyConf() {
    return sc.getConf();
  }

  public Configuration hadoopConfiguration() {
    return sc.hadoopConfiguration();
  }

  public void addFile(String path) {
    sc.addFile(path);
  }

  public void addFile(String path, boolean recursive) {
    sc.addFile(path, recursive);
  }

  public void addJar(String path) {
    sc.addJar(path);
  }

  public void setCheckpointDir(String dir) {
    sc.setCheckpointDir(dir);
  }

  public Optional<String> getCheckpointDir() {
    return Optional.ofNullable(sc.driver().checkpointDirectory());
  }

  public void setLogLevel(String logLevel) {
    sc.setLogLevel(logLevel);
  }

  public void setCallSite(String site) {
    sc.setCallSite(site);
  }

  public void clearCallSite() {
    sc.clearCallSite();
  }

  public void setLocalProperty(String key, @Nullable String value) {
    sc.setLocalProperty(key, value);
  }

  public @Nullable String getLocalProperty(String key) {
    return sc.getLocalProperty(key);
  }

  public void setJobDescription(@Nullable String value) {
    sc.setJobDescription(value);
  }

  public void setJobGroup(String groupId, @Nullable String description) {
    sc.setJobGroup(groupId, description, false);
  }

  public void setJobGroup(String groupId, @Nullable String description, boolean interruptOnCancel) {
    sc.setJobGroup(groupId, description, interruptOnCancel);
  }

  public void clearJobGroup() {
    sc.clearJobGroup();
  }

  public void setInterruptOnCancel(boolean interruptOnCancel) {
    sc.setInterruptOnCancel(interruptOnCancel);
  }

  public void addJobTag(String tag) {
    sc.addJobTag(tag);
  }

  public void removeJobTag(String tag) {
    sc.removeJobTag(tag);
  }

  public Set<String> getJobTags() {
    return LocalProperties.tagsIn(sc.driver().localProperties().get());
  }

  public void clearJobTags() {
    sc.clearJobTags();
  }

  public void cancelJobGroup(String groupId) {
    sc.cancelJobGroup(groupId);
  }

  public void cancelJobGroup(String groupId, String reason) {
    sc.cancelJobGroup(groupId, reason);
  }

  public void cancelJobsWithTag(String tag) {
    sc.cancelJobsWithTag(tag);
  }

  public void cancelJobsWithTag(String tag, String reason) {
    sc.cancelJobsWithTag(tag, reason);
  }

  public void cancelAllJobs() {
    sc.cancelAllJobs();
  }

  public void stop() {
    sc.stop();
  }

  public void stop(int exitCode) {
    sc.stop(exitCode);
  }

  @Override
  public void close() {
    stop();
  }
}
