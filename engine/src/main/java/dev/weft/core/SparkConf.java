package dev.weft.core;

import static dev.weft.core.Unchecked.cast;
import static java.util.Objects.requireNonNull;

import dev.weft.conf.AppSettings;
import dev.weft.conf.EngineSettings;
import dev.weft.conf.Settings;
import dev.weft.conf.Values;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The settings that a program gives its context. They override flags and files. */
public class SparkConf implements ReadOnlySparkConf, Cloneable, Serializable {
  private static final long serialVersionUID = 1L;

  private final ConcurrentHashMap<String, String> entries = new ConcurrentHashMap<>();

  /** Starts from the {@code spark.*} and {@code weft.*} system properties, which submit sets. */
  public SparkConf() {
    this(true);
  }

  public SparkConf(boolean loadDefaults) {
    if (loadDefaults) {
      for (String key : System.getProperties().stringPropertyNames()) {
        String value = System.getProperty(key);
        if (value != null && (key.startsWith("spark.") || key.startsWith("weft."))) {
          entries.put(key, value);
        }
      }
    }
  }

  public SparkConf set(String key, String value) {
    entries.put(requireNonNull(key, "null key"), requireNonNull(value, "null value for " + key));
    return this;
  }

  public SparkConf setIfMissing(String key, String value) {
    return contains(key) ? this : set(key, value);
  }

  public SparkConf setMaster(String master) {
    return set(AppSettings.MASTER.key(), master);
  }

  public SparkConf setAppName(String name) {
    return set(AppSettings.NAME.key(), name);
  }

  public SparkConf setJars(String[] jars) {
    return set(
        AppSettings.JARS.key(),
        Arrays.stream(jars).filter(Objects::nonNull).collect(Collectors.joining(",")));
  }

  public SparkConf setExecutorEnv(String variable, String value) {
    return set("spark.executorEnv." + variable, value);
  }

  public SparkConf setExecutorEnv(Tuple2<String, String>[] variables) {
    for (Tuple2<String, String> variable : variables) {
      setExecutorEnv(variable._1, variable._2);
    }
    return this;
  }

  public SparkConf setSparkHome(String home) {
    return set("spark.home", home);
  }

  /** Selects Kryo's rules, under which records need not be serializable. */
  public SparkConf registerKryoClasses(Class<?>[] classes) {
    String key = EngineSettings.KRYO_CLASSES.key();
    Set<String> names = new LinkedHashSet<>(Values.list(get(key, "")));
    for (Class<?> type : classes) {
      names.add(type.getName());
    }
    return set(key, String.join(",", names))
        .set(EngineSettings.SERIALIZER.key(), "org.apache.spark.serializer.KryoSerializer");
  }

  public SparkConf remove(String key) {
    entries.remove(key);
    return this;
  }

  @Override
  public Option<String> getOption(String key) {
    return Option.apply(entries.get(key));
  }

  @Override
  public Tuple2<String, String>[] getAll() {
    return getAllWithPrefix("");
  }

  /** The settings whose keys start with a prefix, without it. */
  public Tuple2<String, String>[] getAllWithPrefix(String prefix) {
    List<Tuple2<String, String>> found = new ArrayList<>();
    new Settings(entries)
        .withPrefix(prefix)
        .forEach((key, value) -> found.add(Tuples.pair(key, value)));
    return cast(found.toArray(new Tuple2<?, ?>[0]));
  }

  public String getAppId() {
    return get(AppSettings.ID.key());
  }

  @Override
  public SparkConf clone() {
    SparkConf copy = new SparkConf(false);
    copy.entries.putAll(entries);
    return copy;
  }

  /** One line for each setting, with passwords and the like hidden. */
  public String toDebugString() {
    StringJoiner lines = new StringJoiner("\n");
    new Settings(entries).redacted().forEach((key, value) -> lines.add(key + "=" + value));
    return lines.toString();
  }
}
