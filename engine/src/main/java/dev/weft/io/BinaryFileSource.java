package dev.weft.io;

import dev.weft.core.PortableDataStream;
import dev.weft.core.Tuple2;
import dev.weft.core.Unchecked;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Each file's path, and a way to open it. */
record BinaryFileSource(HadoopSnapshot hadoop, String paths, int partitions)
    implements Source<Tuple2<String, PortableDataStream>> {
  // Spark's defaults: opening a file is reckoned to cost as much as reading 4 MB.
  private static final long OPEN_COST = 4 << 20;
  private static final long LARGEST_GROUP = 128 << 20;

  @Override
  public List<Split> splits() throws IOException {
    List<InputFile> files = InputFile.list(paths, hadoop, true);
    long share =
        (InputFile.totalLength(files) + OPEN_COST * files.size()) / Math.max(1, partitions);
    return FileGroup.pack(files, Math.min(LARGEST_GROUP, Math.max(OPEN_COST, share)));
  }

  @Override
  public Reader<Tuple2<String, PortableDataStream>> open(Split split, IoContext context) {
    return ((FileGroup) split).read(file -> new Handle(file, hadoop));
  }

  private static final class Handle extends PortableDataStream {
    private static final long serialVersionUID = 1L;

    private final InputFile file;
    private final HadoopSnapshot hadoop;

    Handle(InputFile file, HadoopSnapshot hadoop) {
      this.file = file;
      this.hadoop = hadoop;
    }

    @Override
    public DataInputStream open() {
      try {
        return new DataInputStream(new BufferedInputStream(file.open(0, hadoop)));
      } catch (IOException e) {
        throw Unchecked.rethrow(e);
      }
    }

    @Override
    public String getPath() {
      return file.path;
    }

    @Override
    public Configuration getConfiguration() {
      return Configurations.restore(hadoop);
    }
  }
}
