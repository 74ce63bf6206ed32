package dev.weft.api;

import dev.weft.conf.AppSettings;
import dev.weft.core.Option;
import dev.weft.core.SparkConf;
import java.io.Closeable;
import java.io.Serializable;
import java.util.Map;

/** A way to a {@link SparkContext}, for programs that start from a session. Weft has no SQL. */
public final class SparkSession implements Closeable, Serializable {
  private static final long serialVersionUID = 1L;

  private final transient SparkContext context;

  private SparkSession(SparkContext context) {
    this.context = context;
  }

  public static Builder builder() {
    return new Builder();
  }

  public static Option<SparkSession> getActiveSession() {
    SparkContext running = SparkContext.running();
    return Option.apply(running == null ? null : new SparkSession(running));
  }

  public static SparkSession active() {
    Option<SparkSession> session = getActiveSession();
    if (session.isEmpty()) {
      throw new IllegalStateException(
          "No active or default Spark session found. Make one with SparkSession.builder().");
    }
    return session.get();
  }

  public SparkContext sparkContext() {
    return context;
  }

  public DataFrameReader read() {
    return new DataFrameReader(context);
  }

  public String version() {
    return context.version();
  }

  public void stop() {
    context.stop();
  }

  @Override
  public void close() {
    stop();
  }

  /** Gathers settings. */
  public static final class Builder {
    private final SparkConf conf = new SparkConf();

    public Builder() {}

    public Builder appName(String name) {
      return config(AppSettings.NAME.key(), name);
    }

    public Builder master(String master) {
      return config(AppSettings.MASTER.key(), master);
    }

    public Builder config(String key, String value) {
      conf.set(key, value);
      return this;
    }

    public Builder config(String key, long value) {
      return config(key, String.valueOf(value));
    }

    public Builder config(String key, double value) {
      return config(key, String.valueOf(value));
    }

    public Builder config(String key, boolean value) {
      return config(key, String.valueOf(value));
    }

    public Builder config(SparkConf settings) {
      return config(settings.getAllAsJavaMap());
    }

    public Builder config(Map<String, ?> settings) {
      settings.forEach((key, value) -> config(key, String.valueOf(value)));
      return this;
    }

    /** A session on the running context, or on a new one. */
    public SparkSession getOrCreate() {
      return new SparkSession(
          SparkContext.getOrCreate(conf.setIfMissing(AppSettings.NAME.key(), "Weft application")));
    }
  }
}
