package dev.weft.core;

import static dev.weft.core.Unchecked.cast;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.ObjectWritable;
import org.apache.hadoop.io.Writable;

/** Lets a closure or a broadcast carry one of Hadoop's {@code Writable}s. */
public class SerializableWritable<T extends Writable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private transient T value;

  public SerializableWritable(T value) {
    this.value = value;
  }

  public T value() {
    return value;
  }

  public T t() {
    return value;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    new ObjectWritable(value).write(out);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    value = cast(ObjectWritable.readObject(in, new Configuration(false)));
  }

  @Override
  public String toString() {
    return value.toString();
  }
}
