package dev.weft.core;

/** As the value of {@code spark.serializer}, lifts the need for records to be serializable. */
public final class KryoSerializer extends Serializer {
  private static final long serialVersionUID = 1L;

  public KryoSerializer(SparkConf conf) {}
}
