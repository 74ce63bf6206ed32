package dev.weft.io;

import dev.weft.conf.Settings;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Whole files that one task reads. */
public final class FileGroup implements Source.Split {
  private static final long serialVersionUID = 1L;

  /** Turns one file into one record. */
  public interface Loader<T> {
    T load(InputFile file) throws IOException;
  }

  private final InputFile[] files;
  private final String[] hosts;

  private FileGroup(List<InputFile> files) {
    this.files = files.toArray(new InputFile[0]);
    InputFile largest = Collections.max(files, Comparator.comparingLong(file -> file.length));
    this.hosts = largest.hostsAt(0).toArray(new String[0]);
  }

  /** Packs files in order, and ends each group as soon as it holds {@code size} bytes. */
  public static List<Source.Split> pack(List<InputFile> files, long size) {
    List<Source.Split> groups = new ArrayList<>();
    int first = 0;
    long bytes = 0;
    for (int i = 0; i < files.size(); i++) {
      bytes += files.get(i).length;
      if (bytes >= Math.max(1, size) || i == files.size() - 1) {
        groups.add(new FileGroup(files.subList(first, i + 1)));
        first = i + 1;
        bytes = 0;
      }
    }
    return groups;
  }

  @Override
  public List<String> hosts() {
    return List.of(hosts);
  }

  /** Yields each file's path and what the loader makes of it. */
  public <T> Source.Reader<Tuple2<String, T>> read(Settings settings, Loader<T> loader) {
    return new ReadAhead<>() {
      private int done;

      @Override
      protected boolean fetch() throws IOException {
        while (done < files.length) {
          InputFile file = files[done++];
          try {
            return found(Tuples.pair(file.path, loader.load(file)));
          } catch (IOException e) {
            BadFiles.skipOrThrow(file.path, e, settings);
          }
        }
        return false;
      }

      @Override
      public long bytesRead() {
        return InputFile.totalLength(Arrays.asList(files).subList(0, done));
      }

      @Override
      protected void release() {}
    };
  }
}
