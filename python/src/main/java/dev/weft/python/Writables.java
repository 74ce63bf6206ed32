package dev.weft.python;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.io.ArrayWritable;
import org.apache.hadoop.io.BooleanWritable;
import org.apache.hadoop.io.ByteWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.FloatWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.MapWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.ShortWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.VIntWritable;
import org.apache.hadoop.io.VLongWritable;
import org.apache.hadoop.io.Writable;
import org.jspecify.annotations.Nullable;

/** Converts between Hadoop's values and those that pickles have. */
final class Writables {
  private Writables() {}

  /** Any other class stays, and reaches Python as a dict of its bean properties. */
  static @Nullable Object unwrap(@Nullable Object value) {
    if (value instanceof NullWritable) {
      return null;
    } else if (value instanceof Text) {
      return value.toString();
    } else if (value instanceof IntWritable number) {
      return number.get();
    } else if (value instanceof LongWritable number) {
      return number.get();
    } else if (value instanceof DoubleWritable number) {
      return number.get();
    } else if (value instanceof FloatWritable number) {
      return number.get();
    } else if (value instanceof ShortWritable number) {
      return number.get();
    } else if (value instanceof ByteWritable number) {
      return number.get();
    } else if (value instanceof VIntWritable number) {
      return number.get();
    } else if (value instanceof VLongWritable number) {
      return number.get();
    } else if (value instanceof BooleanWritable truth) {
      return truth.get();
    } else if (value instanceof BytesWritable bytes) {
      return bytes.copyBytes();
    } else if (value instanceof ArrayWritable array) {
      return Arrays.stream(array.get()).map(Writables::unwrap).toArray();
    } else if (value instanceof MapWritable map) {
      Map<@Nullable Object, @Nullable Object> plain = new HashMap<>();
      map.forEach((key, item) -> plain.put(unwrap(key), unwrap(item)));
      return plain;
    }
    return value;
  }

  /** Python has one type of integer and one of float, so the declared class decides the width. */
  static Writable wrap(@Nullable Object value, Class<?> declared) {
    if (value == null) {
      return NullWritable.get();
    } else if (value instanceof String text) {
      return new Text(text);
    } else if (value instanceof Integer number && declared != LongWritable.class) {
      return new IntWritable(number);
    } else if (value instanceof Integer || value instanceof Long) {
      return new LongWritable(((Number) value).longValue());
    } else if (value instanceof Double number) {
      return declared == FloatWritable.class
          ? new FloatWritable(number.floatValue())
          : new DoubleWritable(number);
    } else if (value instanceof Boolean truth) {
      return new BooleanWritable(truth);
    } else if (value instanceof byte[] bytes) {
      return new BytesWritable(bytes);
    } else if (value instanceof Map<?, ?> plain) {
      MapWritable map = new MapWritable();
      plain.forEach((key, item) -> map.put(wrap(key, Object.class), wrap(item, Object.class)));
      return map;
    }
    throw new IllegalArgumentException(
        "Data of type "
            + value.getClass().getName()
            + " cannot be used. Hadoop's formats take None, bool, int of 64 bits, float, str, bytes"
            + " and dicts of these. saveAsPickleFile takes anything.");
  }
}
