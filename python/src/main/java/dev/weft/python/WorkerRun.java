package dev.weft.python;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weft.block.ScratchFile;
import dev.weft.core.Broadcast;
import dev.weft.core.SparkFiles;
import dev.weft.core.TaskContext;
import dev.weft.operator.Lookahead;
import dev.weft.rdd.TaskScope;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One partition's passage through a worker. The worker asks for what it needs and the task's thread
 * answers, so neither side can block the other. Its other end is {@code pyspark/_task.py}.
 */
final class WorkerRun extends Lookahead<byte[]> implements Closeable {
  private static final char TASK = 'T';
  private static final char BATCH = 'B';
  private static final char MORE = 'M';
  private static final char END = 'E';
  private static final char PULL = 'P';
  private static final char BROADCAST = 'V';
  private static final char PROPERTY = 'L';
  private static final char SPILL = 'S';
  private static final char UNSPILL = 'U';
  private static final char DONE = 'D';
  private static final char FAILED = 'F';

  /** Small batches travel together, up to about this size. */
  private static final int REPLY_BYTES = 64 << 10;

  private final PythonNode.Code code;
  private final List<Iterator<byte[]>> inputs;
  private final int partition;
  private final TaskScope scope;
  private final TaskContext task = requireNonNull(TaskContext.get());
  private final Daemon daemon;
  private Daemon.@Nullable Worker worker;
  private @Nullable ScratchFile spills;

  WorkerRun(PythonNode.Code code, List<Iterator<byte[]>> inputs, int partition, TaskScope scope)
      throws IOException {
    this.code = code;
    this.inputs = inputs;
    this.partition = partition;
    this.scope = scope;
    daemon = Daemon.of(code.interpreter());
    scope.closeAtEnd(this);
  }

  @Override
  protected boolean advance() throws IOException {
    if (worker == null) {
      start();
    }
    while (true) {
      scope.checkKilled();
      Link.Message message = receive();
      byte[] body = message.body();
      switch (message.tag()) {
        case BATCH -> {
          return emit(body);
        }
        case PULL -> feed(inputs.get(ByteBuffer.wrap(body).getInt()));
        case BROADCAST -> sendAll(broadcast(ByteBuffer.wrap(body).getLong()));
        case PROPERTY ->
            send(END, PickleWriter.dumps(task.getLocalProperty(new String(body, UTF_8))));
        case SPILL -> spill(body);
        case UNSPILL -> unspill(ByteBuffer.wrap(body));
        case DONE -> {
          finish(body);
          return false;
        }
        case FAILED -> throw new PythonException(new String(body, UTF_8));
        default -> throw new IllegalStateException("A worker sent the tag " + message.tag());
      }
    }
  }

  private void start() throws IOException {
    worker = daemon.lease();
    List<Long> broadcasts = new ArrayList<>();
    for (Broadcast<?> broadcast : code.broadcasts()) {
      broadcasts.add(broadcast.id());
    }
    List<Object> facts =
        List.of(
            partition,
            inputs.size(),
            code.interpreter().memory(),
            code.interpreter().limit(),
            fileDirectories(),
            broadcasts,
            List.of(
                task.stageId(),
                task.partitionId(),
                task.attemptNumber(),
                task.taskAttemptId(),
                task.cpus()));
    send(TASK, PickleWriter.dumps(facts));
    sendAll(code.pickle());
  }

  /** Where {@link SparkFiles} looks, in its order. */
  static List<String> fileDirectories() {
    return List.of(
        SparkFiles.getRootDirectory(),
        System.getProperty(SparkFiles.SUBMITTED_PROPERTY, System.getProperty("user.dir")));
  }

  private void feed(Iterator<byte[]> input) throws IOException {
    for (long bytes = 0; bytes < REPLY_BYTES; ) {
      if (!input.hasNext()) {
        send(END, Link.EMPTY);
        return;
      }
      byte[] batch = input.next();
      send(BATCH, batch);
      bytes += batch.length;
    }
    send(MORE, Link.EMPTY);
  }

  private List<byte[]> broadcast(long id) {
    for (Broadcast<List<byte[]>> broadcast : code.broadcasts()) {
      if (broadcast.id() == id) {
        return broadcast.value();
      }
    }
    throw new PythonException(
        "Broadcast " + id + " reached the task inside its data. Name it in the function instead.");
  }

  /** Spills go through here, so that they are encrypted, counted and deleted like any other. */
  private void spill(byte[] bytes) throws IOException {
    if (spills == null) {
      spills = scope.scratch().newDataFile("python-spill");
    }
    try (OutputStream out = spills.append()) {
      out.write(bytes);
    }
    scope.metrics().spilledDiskBytes += bytes.length;
  }

  private void unspill(ByteBuffer where) throws IOException {
    long offset = where.getLong();
    byte[] bytes = new byte[where.getInt()];
    try (ScratchFile.Reader reader = requireNonNull(spills).reader()) {
      reader.read(offset, bytes, 0, bytes.length);
    }
    send(END, bytes);
  }

  private void finish(byte[] updates) throws IOException {
    if (updates.length > 0) {
      requireNonNull(code.updates(), "The accumulator belongs to another SparkContext")
          .add(updates);
    }
    Daemon.Worker done = requireNonNull(worker);
    worker = null;
    daemon.release(done);
    close();
  }

  private void sendAll(List<byte[]> pieces) throws IOException {
    for (byte[] piece : pieces) {
      send(BATCH, piece);
    }
    send(END, Link.EMPTY);
  }

  private void send(char tag, byte[] body) throws IOException {
    try {
      requireNonNull(worker).link().send(tag, body);
    } catch (IOException e) {
      throw lost();
    }
  }

  private Link.Message receive() throws IOException {
    try {
      return requireNonNull(worker).link().receive();
    } catch (IOException e) {
      throw lost();
    }
  }

  private PythonException lost() throws IOException {
    Daemon.Worker dead = requireNonNull(worker);
    worker = null;
    return new PythonException(
        "Python worker exited unexpectedly (crashed): " + daemon.kill(dead) + ".");
  }

  /** A worker that has failed, was cancelled or has output left is in no state to be reused. */
  @Override
  public void close() throws IOException {
    if (spills != null) {
      spills.delete();
      spills = null;
    }
    Daemon.Worker busy = worker;
    worker = null;
    if (busy != null) {
      daemon.kill(busy);
    }
  }
}
