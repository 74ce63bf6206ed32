package dev.weft.core;

import com.esotericsoftware.kryo.Kryo;

/** Named in {@code spark.kryo.registrator} to give classes serializers of their own. */
public interface KryoRegistrator {
  void registerClasses(Kryo kryo);
}
