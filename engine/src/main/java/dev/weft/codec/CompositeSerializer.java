package dev.weft.codec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dev.weft.core.Dialect;
import dev.weft.core.Unchecked;

/** Scala's collections and singletons, within a record that Kryo writes. */
final class CompositeSerializer extends Serializer<Object> {
  private final Dialect.Composite composite;

  CompositeSerializer(Dialect.Composite composite) {
    this.composite = composite;
  }

  @Override
  public void write(Kryo kryo, Output out, Object value) {
    Object[] contents = Unchecked.cast(composite.contentsOf(value));
    out.writeVarInt(contents.length, true);
    for (Object part : contents) {
      kryo.writeClassAndObject(out, part);
    }
  }

  @Override
  public Object read(Kryo kryo, Input in, Class<?> type) {
    Object[] contents = new Object[in.readVarInt(true)];
    for (int i = 0; i < contents.length; i++) {
      contents[i] = kryo.readClassAndObject(in);
    }
    return composite.create(contents);
  }
}
