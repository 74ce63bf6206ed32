package dev.weft.io.hadoop;

import dev.weft.compat.SparkNames;
import dev.weft.core.Dialect;
import dev.weft.core.ResultMap;
import dev.weft.core.Tuples;
import dev.weft.reflect.MovedClasses;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidClassException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamField;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values of an object file: arrays in Java serialization, in which tuples and {@code Optional}
 * go by their names in Spark. Their fields are the same in both engines.
 */
public final class ObjectBatches {
  /** The serialVersionUIDs that Spark 4, on Scala 2.13, insists on. */
  private static final Map<String, Long> SPARK_VERSIONS =
      Map.of(
          "scala.Tuple2", 142951686315914362L,
          "scala.Tuple3", -5666617268248770194L,
          "scala.Tuple4", -6027471226669137812L,
          "scala.Tuple5", 8148053780780979062L,
          "scala.Tuple6", -8509888996511846352L,
          "scala.Tuple7", -184870814359257268L,
          "scala.Tuple8", 3078251842024728048L,
          "scala.Tuple9", 1686867416582618212L,
          "org.apache.spark.api.java.Optional", 7631085229646509440L);

  /** Those of Spark 3 on Scala 2.12, from Tuple2 on. */
  private static final List<Long> OLD_TUPLE_VERSIONS =
      List.of(
          3356420310891166197L,
          -8522163535874829495L,
          -3999741010374250998L,
          -2070366025261891422L,
          -210811755729329306L,
          7978190567467865646L,
          2129218065724917033L,
          -2970435730724879777L);

  private ObjectBatches() {}

  public static byte[] write(List<?> records) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new SparkNamesOut(bytes)) {
      out.writeObject(records.toArray());
    }
    return bytes.toByteArray();
  }

  /** Returns an array, of primitives if a Scala program wrote those. The JVM's filter applies. */
  static Object read(byte[] bytes, int length, ClassLoader loader)
      throws IOException, ClassNotFoundException {
    try (ObjectInputStream in =
        new SparkNamesIn(new ByteArrayInputStream(bytes, 0, length), loader)) {
      return in.readObject();
    }
  }

  /** Spark's version of a shared class or of an array's element, or null for any other class. */
  private static @Nullable Long sparkVersion(String sparkName) {
    boolean objectArray = sparkName.endsWith(";");
    return SPARK_VERSIONS.get(
        objectArray
            ? sparkName.substring(sparkName.indexOf('L') + 1, sparkName.length() - 1)
            : sparkName);
  }

  private static final class SparkNamesOut extends ObjectOutputStream {
    SparkNamesOut(OutputStream out) throws IOException {
      super(out);
      enableReplaceObject(true);
    }

    /** Spark could not read Weft's own collections, nor Scala's tuples as they are here. */
    @Override
    protected Object replaceObject(Object value) {
      if (value instanceof ResultMap<?, ?> map) {
        return new HashMap<>(map);
      }
      Dialect dialect = Dialect.get();
      return dialect == null ? value : Tuples.toStored(dialect.portable(value));
    }

    /** The layout is "newClassDesc" in the Java Object Serialization Specification, section 6.4. */
    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) throws IOException {
      String name = SparkNames.toSpark(descriptor.getName());
      Long version = sparkVersion(name);
      if (version == null) {
        super.writeClassDescriptor(descriptor);
        return;
      }
      writeUTF(name);
      Dialect dialect = Dialect.get();
      boolean old = dialect != null && dialect.hasOldTuples() && name.startsWith("scala.");
      writeLong(old ? OLD_TUPLE_VERSIONS.get(name.charAt(name.length() - 1) - '2') : version);
      writeByte(SC_SERIALIZABLE);
      ObjectStreamField[] fields = descriptor.getFields();
      writeShort(fields.length);
      for (ObjectStreamField field : fields) {
        writeByte(field.getTypeCode());
        writeUTF(field.getName());
        writeObject(field.getTypeString());
      }
    }
  }

  private static final class SparkNamesIn extends ObjectInputStream {
    private final ClassLoader loader;

    SparkNamesIn(InputStream in, ClassLoader loader) throws IOException {
      super(in);
      this.loader = loader;
      enableResolveObject(Dialect.get() != null);
    }

    @Override
    protected Object resolveObject(Object value) {
      return Tuples.fromStored(value);
    }

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
      ObjectStreamClass stored = super.readClassDescriptor();
      String name = stored.getName();
      boolean specialised = name.startsWith("scala.Tuple2$mc") && Dialect.get() != null;
      if (sparkVersion(name) == null && !specialised) {
        return stored;
      }
      // A tuple is read as Weft's and then replaced, but an array must be able to hold the result.
      String local = name.startsWith("[") ? SparkNames.toLoaded(name) : SparkNames.toWeft(name);
      return ObjectStreamClass.lookup(Class.forName(local, false, loader));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass descriptor)
        throws IOException, ClassNotFoundException {
      try {
        return MovedClasses.load(descriptor.getName(), loader);
      } catch (ClassNotFoundException e) {
        if (SparkNames.isSparkOrScala(descriptor.getName())) {
          if (Dialect.get() != null) {
            // The stream would carry on without resolving the tuples around it, and fail on those.
            throw new InvalidClassException(
                descriptor.getName(),
                "Weft cannot read this class of Spark's from an object file. Save its content as"
                    + " tuples or case classes.");
          }
          throw e;
        }
        // It may be a primitive type, which no loader finds.
        return super.resolveClass(descriptor);
      }
    }
  }
}
