package dev.weft.api;

import dev.weft.block.Location;
import dev.weft.conf.AppSettings;
import dev.weft.conf.EngineSettings;
import dev.weft.conf.MonitoringSettings;
import dev.weft.conf.Settings;
import dev.weft.core.AccumulatorV2;
import dev.weft.core.CollectionAccumulator;
import dev.weft.core.DoubleAccumulator;
import dev.weft.core.Internal;
import dev.weft.core.LongAccumulator;
import dev.weft.core.Option;
import dev.weft.core.SparkConf;
import dev.weft.core.SparkEnv;
import dev.weft.core.SparkException;
import dev.weft.core.Tuple2;
import dev.weft.core.Unchecked;
import dev.weft.driver.Driver;
import dev.weft.driver.LocalProperties;
import dev.weft.listener.SparkListenerInterface;
import dev.weft.operations.Inputs;
import dev.weft.operations.Persistence;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** One application. Java programs use it through {@link JavaSparkContext}. Thread-safe. */
public class SparkContext implements AccumulatorV2.Registry {
  /**
   * The release whose API and behaviour Weft has; programs compare it to find out what they may
   * use.
   */
  @Internal public static final String SPARK_VERSION = "4.3.0";

  /** All sessions on this context share it. */
  private @Nullable RuntimeConfig sessionConf;

  private @Nullable Object twin;
  private final Driver driver;

  public SparkContext() {
    this(new SparkConf());
  }

  public SparkContext(String master, String appName) {
    this(master, appName, new SparkConf());
  }

  public SparkContext(String master, String appName, SparkConf conf) {
    this(conf.clone().setMaster(master).setAppName(appName));
  }

  @SuppressWarnings("this-escape") // Only getOrCreate reads it, under the same lock.
  public SparkContext(SparkConf conf) {
    synchronized (SparkContext.class) {
      driver = Driver.start(new Settings(conf.getAllAsJavaMap()));
      driver.setOwner(this);
    }
    boolean ready = false;
    try {
      driver.settings().find(MonitoringSettings.LOG_LEVEL).ifPresent(this::setLogLevel);
      driver.settings().find(EngineSettings.CHECKPOINT_DIRECTORY).ifPresent(this::setCheckpointDir);
      ready = true;
    } finally {
      if (!ready) {
        driver.stop(1);
      }
    }
  }

  public static SparkContext getOrCreate() {
    return getOrCreate(new SparkConf());
  }

  /** The running context, whatever its settings, or else a new one. */
  public static SparkContext getOrCreate(SparkConf conf) {
    synchronized (SparkContext.class) {
      SparkContext running = running();
      return running != null ? running : new SparkContext(conf);
    }
  }

  static @Nullable SparkContext running() {
    return (SparkContext) Driver.active().map(Driver::owner).orElse(null);
  }

  @Internal
  public final Driver driver() {
    return driver;
  }

  /** The one object that stands for this context in the Scala API. The first to be made stays. */
  @Internal
  public final synchronized Object twin(Supplier<Object> make) {
    if (twin == null) {
      twin = make.get();
    }
    return twin;
  }

  final synchronized RuntimeConfig sessionConf() {
    if (sessionConf == null) {
      sessionConf = new RuntimeConfig(driver.settings().entries());
    }
    return sessionConf;
  }

  public RDD<String> textFile(String path, int minPartitions) {
    return new RDD<>(Inputs.text(driver, path, minPartitions).holding(String.class));
  }

  public RDD<Tuple2<String, String>> wholeTextFiles(String path, int minPartitions) {
    return new RDD<>(Inputs.wholeText(driver, path, minPartitions));
  }

  public void register(AccumulatorV2<?, ?> accumulator) {
    driver.accumulators().register(accumulator, null);
  }

  /** An accumulator with a name is shown on the pages. */
  @Override
  public void register(AccumulatorV2<?, ?> accumulator, @Nullable String name) {
    driver.accumulators().register(accumulator, name);
  }

  private <A extends AccumulatorV2<?, ?>> A registered(A accumulator, @Nullable String name) {
    register(accumulator, name);
    return accumulator;
  }

  public LongAccumulator longAccumulator() {
    return longAccumulator(null);
  }

  public LongAccumulator longAccumulator(@Nullable String name) {
    return registered(new LongAccumulator(), name);
  }

  public DoubleAccumulator doubleAccumulator() {
    return doubleAccumulator(null);
  }

  public DoubleAccumulator doubleAccumulator(@Nullable String name) {
    return registered(new DoubleAccumulator(), name);
  }

  public <T> CollectionAccumulator<T> collectionAccumulator() {
    return collectionAccumulator(null);
  }

  public <T> CollectionAccumulator<T> collectionAccumulator(@Nullable String name) {
    return registered(new CollectionAccumulator<>(), name);
  }

  /** The listener gets the events from now on. */
  public void addSparkListener(SparkListenerInterface listener) {
    driver.listeners().add(listener);
  }

  public void removeSparkListener(SparkListenerInterface listener) {
    driver.listeners().remove(listener);
  }

  public LiveListenerBus listenerBus() {
    return new LiveListenerBus(driver.listeners());
  }

  public SparkEnv env() {
    return new SparkEnv(Location.DRIVER, driver.settings());
  }

  public String applicationId() {
    return driver.started().applicationId();
  }

  public Option<String> applicationAttemptId() {
    return Option.apply(driver.started().attemptId());
  }

  public Option<String> uiWebUrl() {
    return Option.apply(driver.webUrl());
  }

  public String appName() {
    return driver.settings().get(AppSettings.NAME);
  }

  public String master() {
    return driver.settings().get(AppSettings.MASTER);
  }

  public String deployMode() {
    return getConf().get("spark.submit.deployMode", "client");
  }

  public String sparkUser() {
    return driver.user();
  }

  public long startTime() {
    return driver.startTime();
  }

  /** The Spark release whose API this is. */
  public String version() {
    return SPARK_VERSION;
  }

  public boolean isLocal() {
    return driver.isLocal();
  }

  public boolean isStopped() {
    return driver.isStopped();
  }

  public int defaultParallelism() {
    return driver.defaultParallelism();
  }

  public int defaultMinPartitions() {
    return Math.min(defaultParallelism(), 2);
  }

  /** A copy: settings cannot change once the application runs. */
  public SparkConf getConf() {
    SparkConf conf = new SparkConf(false);
    driver.settings().entries().forEach(conf::set);
    return conf;
  }

  public SparkConf conf() {
    return getConf();
  }

  /** Changes reach the RDDs and saves that are made afterwards. */
  public Configuration hadoopConfiguration() {
    return driver.hadoop().configuration();
  }

  public void addFile(String path) {
    addFile(path, false);
  }

  public void addFile(String path, boolean recursive) {
    driver.attachments().addFile(path, recursive);
  }

  public void addJar(String path) {
    driver.attachments().addJar(path);
  }

  /** On a cluster, the directory must be one that every executor reaches, such as one on HDFS. */
  public void setCheckpointDir(String directory) {
    Persistence.setCheckpointDirectory(driver, directory);
  }

  public Option<String> getCheckpointDir() {
    return Option.apply(driver.checkpointDirectory());
  }

  /** Sets the level of the driver's root logger. */
  public void setLogLevel(String logLevel) {
    LogLevels.set(logLevel);
  }

  public void setLocalProperty(String key, @Nullable String value) {
    driver.localProperties().set(key, value);
  }

  public @Nullable String getLocalProperty(String key) {
    return driver.localProperties().get().get(key);
  }

  public void setCallSite(String shortCallSite) {
    setLocalProperty(LocalProperties.CALL_SITE, shortCallSite);
  }

  public void clearCallSite() {
    setLocalProperty(LocalProperties.CALL_SITE, null);
  }

  public void setJobDescription(@Nullable String value) {
    setLocalProperty(LocalProperties.DESCRIPTION, value);
  }

  public void setInterruptOnCancel(boolean interruptOnCancel) {
    setLocalProperty(LocalProperties.INTERRUPT, String.valueOf(interruptOnCancel));
  }

  /** Puts this thread's later jobs into a group that can be cancelled as one. */
  public void setJobGroup(String groupId, @Nullable String description, boolean interruptOnCancel) {
    setLocalProperty(LocalProperties.GROUP, groupId);
    setJobDescription(description);
    setInterruptOnCancel(interruptOnCancel);
  }

  public void clearJobGroup() {
    List.of(LocalProperties.GROUP, LocalProperties.DESCRIPTION, LocalProperties.INTERRUPT)
        .forEach(key -> setLocalProperty(key, null));
  }

  public void addJobTag(String tag) {
    driver.localProperties().addTag(tag);
  }

  public void removeJobTag(String tag) {
    driver.localProperties().removeTag(tag);
  }

  public void clearJobTags() {
    setLocalProperty(LocalProperties.TAGS, null);
  }

  public void cancelJob(int jobId) {
    cancelJob(jobId, "");
  }

  public void cancelJob(int jobId, String reason) {
    driver.cancel(job -> job.id() == jobId, reason);
  }

  public void cancelJobGroup(String groupId) {
    cancelJobGroup(groupId, "part of cancelled job group " + groupId);
  }

  public void cancelJobGroup(String groupId, String reason) {
    driver.cancel(job -> groupId.equals(job.properties().get(LocalProperties.GROUP)), reason);
  }

  public void cancelJobsWithTag(String tag) {
    cancelJobsWithTag(tag, "part of cancelled job tags " + tag);
  }

  public void cancelJobsWithTag(String tag, String reason) {
    driver.cancel(job -> LocalProperties.tagsIn(job.properties()).contains(tag), reason);
  }

  public void cancelAllJobs() {
    driver.cancel(job -> true, "as part of cancellation of all jobs");
  }

  public void stop() {
    stop(0);
  }

  public void stop(int exitCode) {
    if (driver.listeners().isCalling()) {
      throw Unchecked.rethrow(
          new SparkException(
              "Cannot stop SparkContext within listener bus thread. Stopping waits for the listeners, so do it on a new thread."));
    }
    driver.stop(exitCode);
  }
}
