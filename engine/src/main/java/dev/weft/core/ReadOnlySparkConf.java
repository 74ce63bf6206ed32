package dev.weft.core;

import dev.weft.conf.Setting;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** Reads an application's settings. */
public interface ReadOnlySparkConf {
  Option<String> getOption(String key);

  Tuple2<String, String>[] getAll();

  default boolean contains(String key) {
    return getOption(key).isDefined();
  }

  /** Throws {@link NoSuchElementException} if the key is not set. */
  default String get(String key) {
    if (!contains(key)) {
      throw new NoSuchElementException(key);
    }
    return getOption(key).get();
  }

  default String get(String key, String byDefault) {
    return contains(key) ? get(key) : byDefault;
  }

  default Map<String, String> getAllAsJavaMap() {
    Map<String, String> all = new TreeMap<>();
    for (Tuple2<String, String> entry : getAll()) {
      all.put(entry._1, entry._2);
    }
    return all;
  }

  default int getInt(String key, int byDefault) {
    return contains(key) ? Integer.parseInt(get(key).strip()) : byDefault;
  }

  default long getLong(String key, long byDefault) {
    return contains(key) ? Long.parseLong(get(key).strip()) : byDefault;
  }

  default double getDouble(String key, double byDefault) {
    return contains(key) ? Double.parseDouble(get(key)) : byDefault;
  }

  default boolean getBoolean(String key, boolean byDefault) {
    return Setting.flag(key, byDefault, "").parse(get(key, String.valueOf(byDefault)));
  }

  default long getTimeAsSeconds(String key) {
    return getTimeAsSeconds(key, get(key));
  }

  default long getTimeAsSeconds(String key, String byDefault) {
    return time(key, byDefault, TimeUnit.SECONDS);
  }

  default long getTimeAsMs(String key) {
    return getTimeAsMs(key, get(key));
  }

  default long getTimeAsMs(String key, String byDefault) {
    return time(key, byDefault, TimeUnit.MILLISECONDS);
  }

  default long getSizeAsBytes(String key) {
    return getSizeAsBytes(key, get(key));
  }

  default long getSizeAsBytes(String key, long byDefault) {
    return getSizeAsBytes(key, String.valueOf(byDefault));
  }

  default long getSizeAsBytes(String key, String byDefault) {
    return size(key, byDefault, 1);
  }

  default long getSizeAsKb(String key) {
    return getSizeAsKb(key, get(key));
  }

  default long getSizeAsKb(String key, String byDefault) {
    return size(key, byDefault, 1L << 10);
  }

  default long getSizeAsMb(String key) {
    return getSizeAsMb(key, get(key));
  }

  default long getSizeAsMb(String key, String byDefault) {
    return size(key, byDefault, 1L << 20);
  }

  default long getSizeAsGb(String key) {
    return getSizeAsGb(key, get(key));
  }

  default long getSizeAsGb(String key, String byDefault) {
    return size(key, byDefault, 1L << 30);
  }

  private long time(String key, String byDefault, TimeUnit unit) {
    return unit.convert(Setting.duration(key, null, unit, "").parse(get(key, byDefault)));
  }

  private long size(String key, String byDefault, long unit) {
    return Setting.size(key, null, unit, "").parse(get(key, byDefault)) / unit;
  }
}
