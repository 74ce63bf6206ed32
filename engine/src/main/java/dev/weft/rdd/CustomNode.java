package dev.weft.rdd;

import dev.weft.codec.JavaStreams;
import dev.weft.core.Partition;
import dev.weft.core.Partitioner;
import dev.weft.core.SparkException;
import dev.weft.core.Unchecked;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A kind of RDD that the program defines. */
@SuppressWarnings("serial") // The definition is the program's.
public final class CustomNode<T> extends RddNode<T> {
  private static final long serialVersionUID = 1L;

  /** The program's side. Only {@link #compute} is called in tasks. */
  public interface Definition<T> extends Serializable {
    String kind();

    Partition[] partitions();

    List<String> preferredHosts(Partition partition);

    /** Those of a parent's partitions that its dependency names for one of this node's. */
    int[] parentPartitions(int parent, int partition);

    boolean belongsTo(int parent, Partition partition);

    Iterator<T> compute(Partition partition);
  }

  /** What the scheduler's thread asks, worked out before, since it runs no user's code. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Split(byte[] bytes, List<String> hosts, List<int[]> parentPartitions) {}

  private final Definition<T> definition;
  private final transient List<Split> splits;

  public CustomNode(
      Origin origin,
      List<RddNode<?>> parents,
      @Nullable Partitioner partitioner,
      Definition<T> definition) {
    this(origin, parents, partitioner, definition, new ArrayList<>());
  }

  private CustomNode(
      Origin origin,
      List<RddNode<?>> parents,
      @Nullable Partitioner partitioner,
      Definition<T> definition,
      List<Split> splits) {
    super(
        origin,
        IntStream.range(0, parents.size())
            .mapToObj(
                i -> new NarrowEdge(parents.get(i), p -> splits.get(p).parentPartitions().get(i)))
            .toList(),
        partitioner);
    this.definition = definition;
    this.splits = splits;
  }

  @Override
  protected int prepare() throws IOException {
    splits.clear();
    for (Partition partition : definition.partitions()) {
      List<Partition> held = new ArrayList<>();
      byte[] bytes = serialize(partition, held);
      List<int[]> parents =
          IntStream.range(0, edges().size()).mapToObj(i -> readFrom(i, partition, held)).toList();
      splits.add(new Split(bytes, definition.preferredHosts(partition), parents));
    }
    return splits.size();
  }

  /**
   * On Spark a dependency only guides placement: a task can read any parent's partition that its
   * own one holds, and the dependency may name some that do not exist.
   */
  private int[] readFrom(int parent, Partition partition, List<Partition> held) {
    int count = parent(parent).partitionCount();
    return IntStream.concat(
            IntStream.of(definition.parentPartitions(parent, partition.index())),
            held.stream()
                .filter(each -> definition.belongsTo(parent, each))
                .mapToInt(Partition::index))
        .filter(index -> index >= 0 && index < count)
        .distinct()
        .toArray();
  }

  private byte[] serialize(Partition partition, List<Partition> held) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object value) {
            if (value instanceof Partition other) {
              held.add(other);
            }
            return value;
          }
        }) {
      out.writeObject(partition);
    } catch (NotSerializableException e) {
      throw Unchecked.rethrow(
          new SparkException(
              "Job aborted due to stage failure: Failed to serialize partition "
                  + partition.index()
                  + " of a "
                  + kind()
                  + ": "
                  + e
                  + ". A Partition goes to its task, so all its fields must be Serializable.",
              e));
    }
    return bytes.toByteArray();
  }

  @Override
  public byte[] payload(int partition) {
    return splits.get(partition).bytes();
  }

  @Override
  public List<String> preferredHosts(int partition) {
    return splits.get(partition).hosts();
  }

  @Override
  public Iterator<T> compute(int partition, TaskScope scope) throws IOException {
    Partition split = JavaStreams.fromBytes(scope.payload(this, partition), scope.codec());
    return scope.killable(definition.compute(split));
  }

  @Override
  public String kind() {
    return definition.kind();
  }
}
