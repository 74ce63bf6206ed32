package dev.weft.rdd;

import dev.weft.codec.JavaStreams;
import dev.weft.conf.Settings;
import dev.weft.core.Unchecked;
import dev.weft.io.Source;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The splits of a file, a table or any other source. */
public final class SourceNode<T> extends RddNode<T> {
  private static final long serialVersionUID = 1L;

  private final Source<T> source;
  private final transient String kind;
  private final transient Settings settings;
  private final transient List<byte[]> splits = new ArrayList<>();
  private final transient List<List<String>> hosts = new ArrayList<>();

  public SourceNode(Origin origin, String kind, Source<T> source, Settings settings) {
    super(origin, List.of(), null);
    this.kind = kind;
    this.source = source;
    this.settings = settings;
  }

  @Override
  protected int prepare() throws IOException {
    for (Source.Split split : source.splits(settings)) {
      splits.add(JavaStreams.toBytes(split));
      hosts.add(split.hosts());
    }
    return splits.size();
  }

  @Override
  public byte[] payload(int partition) {
    return splits.get(partition);
  }

  @Override
  public List<String> preferredHosts(int partition) {
    return hosts.get(partition);
  }

  public Source<T> source() {
    return source;
  }

  /** Within a task that computes this partition. */
  public Source.Split split(int partition, TaskScope scope) throws IOException {
    return JavaStreams.fromBytes(scope.payload(this, partition), scope.codec());
  }

  @Override
  public Iterator<T> compute(int partition, TaskScope scope) throws IOException {
    Reading<T> reading =
        new Reading<>(source.open(split(partition, scope), scope.io(partition)), scope);
    scope.closeAtEnd(reading);
    return reading;
  }

  @Override
  public String kind() {
    return kind;
  }

  /** Counts what is read, and closes the reader at its end: one task may read thousands. */
  private static final class Reading<T> implements Iterator<T>, Closeable {
    private final TaskScope scope;
    private Source.@Nullable Reader<T> reader;
    private long records;

    Reading(Source.Reader<T> reader, TaskScope scope) {
      this.reader = reader;
      this.scope = scope;
    }

    @Override
    public boolean hasNext() {
      if (reader != null && !reader.hasNext()) {
        try {
          close();
        } catch (IOException e) {
          throw Unchecked.rethrow(e);
        }
      }
      return reader != null;
    }

    @Override
    public T next() {
      if ((records++ & 15) == 0) {
        scope.checkKilled();
      }
      if (reader == null) {
        throw new NoSuchElementException("next on empty iterator");
      }
      return reader.next();
    }

    @Override
    public void close() throws IOException {
      Source.Reader<T> open = reader;
      reader = null;
      if (open != null) {
        open.close();
        scope.metrics().inputBytes += open.bytesRead();
        scope.metrics().inputRecords += records;
      }
    }
  }
}
