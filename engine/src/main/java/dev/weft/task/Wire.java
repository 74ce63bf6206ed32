package dev.weft.task;

import static java.util.Objects.requireNonNull;

import dev.weft.codec.Codec;
import dev.weft.conf.Settings;
import java.util.Map;

/** Encodes the engine's own messages. Users' objects are inside them only as bytes. Thread-safe. */
public final class Wire {
  private final Codec codec =
      new Codec(requireNonNull(Wire.class.getClassLoader()), new Settings(Map.of()));

  public byte[] encode(Object message) {
    return codec.toBytes(message);
  }

  @SuppressWarnings("TypeParameterUnusedInFormals")
  public <T> T decode(byte[] bytes) {
    return codec.fromBytes(bytes);
  }
}
