package dev.weft.io;

import static dev.weft.core.Unchecked.cast;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.DataInputBuffer;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.io.serializer.Deserializer;
import org.apache.hadoop.io.serializer.Serialization;
import org.apache.hadoop.io.serializer.SerializationFactory;
import org.apache.hadoop.io.serializer.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Copies the keys and values that a Hadoop reader reuses, by writing and reading them as Hadoop
 * would. What Hadoop cannot serialize is passed on as it is.
 */
final class RecordCopier {
  private final Configuration conf;
  private final Map<Class<?>, Optional<RoundTrip>> trips = new HashMap<>();
  private final DataOutputBuffer out = new DataOutputBuffer();
  private final DataInputBuffer in = new DataInputBuffer();

  private record RoundTrip(Serializer<Object> writer, Deserializer<Object> reader) {}

  RecordCopier(Configuration conf) {
    this.conf = conf;
  }

  static boolean same(@Nullable Object first, @Nullable Object second) {
    return first == second;
  }

  <T> T copy(T value) throws IOException {
    if (value == null || value instanceof NullWritable) {
      return value;
    }
    RoundTrip trip = trips.computeIfAbsent(value.getClass(), this::roundTrip).orElse(null);
    if (trip == null) {
      return value;
    }
    out.reset();
    trip.writer.open(out);
    trip.writer.serialize(value);
    trip.writer.close();
    in.reset(out.getData(), out.getLength());
    trip.reader.open(in);
    return cast(trip.reader.deserialize(null));
  }

  private Optional<RoundTrip> roundTrip(Class<?> type) {
    if (Writable.class.isAssignableFrom(type)
        && Stream.of(type.getDeclaredConstructors()).allMatch(c -> c.getParameterCount() > 0)) {
      return Optional.empty();
    }
    Class<Object> any = cast(type);
    Serialization<Object> serialization = new SerializationFactory(conf).getSerialization(any);
    return Optional.ofNullable(serialization)
        .map(found -> new RoundTrip(found.getSerializer(any), found.getDeserializer(any)));
  }
}
