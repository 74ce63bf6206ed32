package dev.weft.io;

import dev.weft.conf.Settings;
import dev.weft.core.Tuple2;
import dev.weft.core.UsageException;
import java.io.IOException;
import java.util.List;

/** Each file's path and text. */
record WholeTextSource(HadoopSnapshot hadoop, String paths, int minPartitions)
    implements Source<Tuple2<String, String>> {
  private static final int LARGEST_FILE = 1 << 30;

  @Override
  public List<Split> splits() throws IOException {
    List<InputFile> files = InputFile.list(paths, hadoop, true);
    int groups = Math.max(1, minPartitions);
    return FileGroup.pack(files, (InputFile.totalLength(files) + groups - 1) / groups);
  }

  @Override
  public Reader<Tuple2<String, String>> open(Split split, IoContext context) {
    return ((FileGroup) split).read(file -> textOf(file, context.settings()));
  }

  private String textOf(InputFile file, Settings settings) throws IOException {
    try (FileContent content = new FileContent(file, 0, hadoop)) {
      TextDecoder decoder = new TextDecoder(file.path, content.readMark(), settings);
      byte[] bytes = file.length > LARGEST_FILE ? new byte[0] : content.readNBytes(LARGEST_FILE);
      if (content.read() >= 0) {
        throw new UsageException(
            file.path + " holds more than 1 GB, the limit of wholeTextFiles. Use textFile.");
      }
      String text = decoder.decode(bytes, 0, bytes.length);
      decoder.finish();
      return text;
    }
  }
}
