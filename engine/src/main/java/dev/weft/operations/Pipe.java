package dev.weft.operations;

import dev.weft.block.Scratch;
import dev.weft.core.SparkFiles;
import dev.weft.rdd.MappedNode;
import dev.weft.rdd.NarrowEdge;
import dev.weft.rdd.Origin;
import dev.weft.rdd.RddNode;
import dev.weft.rdd.SourceNode;
import dev.weft.rdd.TaskScope;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Passes a partition through a command, a line for each record. Its input and output are files, so
 * neither side can block the other.
 */
public record Pipe(
    List<String> command,
    Map<String, String> environment,
    boolean ownDirectory,
    int bufferSize,
    String charset)
    implements Serializable {
  private static final int ERROR_BYTES_SHOWN = 2000;

  public BoundNode<String> after(BoundNode<?> parent) {
    return parent
        .<String>derive(origin -> new PipedNode(origin, parent.node(), this))
        .holding(String.class);
  }

  private static final class PipedNode extends RddNode<String> {
    private static final long serialVersionUID = 1L;

    private final Pipe pipe;

    PipedNode(Origin origin, RddNode<?> parent, Pipe pipe) {
      super(origin, List.of(new NarrowEdge(parent)), null);
      this.pipe = pipe;
    }

    @Override
    protected int prepare() {
      return parent(0).partitionCount();
    }

    @Override
    public Iterator<String> compute(int partition, TaskScope scope)
        throws IOException, InterruptedException {
      // As on Spark, a partition is known by its file as long as only functions are applied to it.
      RddNode<?> node = this;
      while ((node instanceof MappedNode || node instanceof PipedNode) && !node.edges().isEmpty()) {
        node = node.edges().get(0).parent();
      }
      String file =
          node instanceof SourceNode<?> source ? source.split(partition, scope).inputFile() : null;
      return pipe.apply(scope.read(parent(0), partition), file, scope);
    }

    @Override
    public String kind() {
      return "PipedRDD";
    }
  }

  private Iterator<String> apply(Iterator<?> records, @Nullable String inputFile, TaskScope scope)
      throws IOException, InterruptedException {
    Path directory = Files.createDirectory(scope.scratch().newFile("pipe"));
    scope.closeAtEnd(() -> Scratch.delete(directory));
    File input = directory.resolve("in").toFile();
    File output = directory.resolve("out").toFile();
    File errors = directory.resolve("err").toFile();
    try (BufferedWriter lines =
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(input), charset), bufferSize)) {
      while (records.hasNext()) {
        lines.append(String.valueOf(records.next())).append('\n');
      }
    }
    ProcessBuilder builder =
        new ProcessBuilder(resolved())
            .redirectInput(input)
            .redirectOutput(output)
            .redirectError(errors);
    builder.environment().putAll(environment);
    if (inputFile != null) {
      builder.environment().put("map_input_file", inputFile);
      builder.environment().put("mapreduce_map_input_file", inputFile);
    }
    if (ownDirectory) {
      builder.directory(linkedCopyOfWorkingDirectory(directory.resolve("work")).toFile());
    }
    run(builder.start(), errors, scope);
    BufferedReader lines =
        new BufferedReader(new InputStreamReader(new FileInputStream(output), charset));
    scope.closeAtEnd(lines);
    return lines.lines().iterator();
  }

  private void run(Process process, File errors, TaskScope scope)
      throws IOException, InterruptedException {
    scope.closeAtEnd(
        () -> {
          process.descendants().forEach(ProcessHandle::destroyForcibly);
          process.destroyForcibly();
        });
    int status = process.waitFor();
    Files.copy(errors.toPath(), System.err);
    if (status != 0) {
      try (InputStream in = new FileInputStream(errors)) {
        in.skipNBytes(Math.max(0, errors.length() - ERROR_BYTES_SHOWN));
        throw new IllegalStateException(
            "Subprocess exited with status "
                + status
                + ". Command ran: "
                + String.join(" ", command)
                + "\n"
                + new String(in.readAllBytes(), charset).strip());
      }
    }
  }

  /** A script that was added with addFile can be named as if it were in the working directory. */
  private List<String> resolved() {
    List<String> words = new ArrayList<>(command);
    if (!words.isEmpty() && words.get(0).startsWith("./")) {
      words.set(0, SparkFiles.get(words.get(0).substring(2)));
    }
    return words;
  }

  private static Path linkedCopyOfWorkingDirectory(Path target) throws IOException {
    Files.createDirectory(target);
    try (Stream<Path> entries = Files.list(Path.of("").toAbsolutePath())) {
      for (Path entry : entries.toList()) {
        Files.createSymbolicLink(target.resolve(entry.getFileName()), entry);
      }
    }
    return target;
  }
}
