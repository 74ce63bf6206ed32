package dev.weft.io;

import dev.weft.core.CsvOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The rows of CSV files. Each file is one split: from the middle of a file, nothing tells a newline
 * inside quotes from the end of a row.
 */
record CsvSource(HadoopSnapshot hadoop, String paths, CsvOptions options)
    implements Source<List<String>> {

  @Override
  public List<Split> splits() throws IOException {
    List<Split> splits = new ArrayList<>();
    for (InputFile file : InputFile.list(paths, hadoop, false)) {
      if (file.length > 0) {
        splits.add(new FileSlice(file, 0, file.length));
      }
    }
    return splits;
  }

  @Override
  public Reader<List<String>> open(Split split, IoContext context) throws IOException {
    InputFile file = ((FileSlice) split).file;
    FileContent content = new FileContent(file, 0, hadoop);
    try {
      return new CsvReader(file.path, content, options, context.settings());
    } catch (IOException | RuntimeException e) {
      content.close();
      throw e;
    }
  }
}
