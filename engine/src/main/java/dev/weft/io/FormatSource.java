package dev.weft.io;

import static dev.weft.core.Unchecked.cast;

import dev.weft.conf.IoSettings;
import dev.weft.core.Tuple2;
import dev.weft.core.Unchecked;
import dev.weft.core.UsageException;
import java.io.IOException;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.serializer.SerializationFactory;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/**
 * The keys and values of a Hadoop {@code InputFormat}.
 *
 * @param <S> the {@code InputSplit} of the format's API
 */
public abstract class FormatSource<K, V, S> implements Source<Tuple2<K, V>> {
  private static final long serialVersionUID = 1L;

  private final HadoopSnapshot hadoop;
  private final @Nullable String paths;
  private final boolean ignoreEmpty;

  /** One of the format's splits, and the file that it is part of, if any. */
  record Described(Object split, long length, List<String> hosts, @Nullable Path file) {}

  FormatSource(HadoopSetup setup, Configuration conf, @Nullable String paths) {
    this.hadoop = Configurations.snapshot(conf, setup.loader());
    this.paths = paths;
    this.ignoreEmpty = setup.settings().get(IoSettings.IGNORE_EMPTY_SPLITS);
  }

  abstract List<Described> describeSplits(JobConf conf) throws IOException, InterruptedException;

  abstract Reader<Tuple2<K, V>> read(S split, JobConf conf, IoContext context)
      throws IOException, InterruptedException;

  @Override
  public final List<Split> splits() throws IOException {
    JobConf conf = configuration(hadoop.loader());
    conf.getCredentials().mergeAll(UserGroupInformation.getCurrentUser().getCredentials());
    List<Described> described;
    try {
      described = new ArrayList<>(describeSplits(conf));
    } catch (IllegalArgumentException e) {
      if (e.getCause() instanceof URISyntaxException name) {
        throw new UsageException(
            "Hadoop's input formats cannot read '"
                + name.getInput()
                + "'. Rename it without the colon.",
            e);
      }
      throw e;
    } catch (InterruptedException e) {
      throw Unchecked.rethrow(e);
    }
    // A local directory is listed in no particular order, which would shuffle saved partitions.
    if (paths != null && !paths.contains(",") && described.stream().allMatch(d -> d.file != null)) {
      described.sort(Comparator.comparing(split -> String.valueOf(split.file)));
    }
    SerializationFactory serializations = new SerializationFactory(conf);
    List<Split> splits = new ArrayList<>();
    for (Described split : described) {
      if (split.length > 0 || !ignoreEmpty) {
        splits.add(new FormatSplit(split.split, split.hosts, serializations));
      }
    }
    return splits;
  }

  @Override
  public final Reader<Tuple2<K, V>> open(Split split, IoContext context) throws IOException {
    JobConf conf = configuration(context.classLoader());
    try {
      return read(cast(((FormatSplit) split).restore(conf)), conf, context);
    } catch (InterruptedException e) {
      throw Unchecked.rethrow(e);
    }
  }

  /** The format's own split behind one of {@link #splits}. */
  public final S inputSplit(Split split, ClassLoader loader) throws IOException {
    return cast(((FormatSplit) split).restore(configuration(loader)));
  }

  private JobConf configuration(ClassLoader loader) {
    JobConf conf = Configurations.restore(hadoop, loader);
    if (paths != null) {
      // Both APIs keep their input paths under the same key.
      FileInputFormat.setInputPaths(conf, paths);
    }
    return conf;
  }

  /** Adds the way out to Hadoop's complaints about missing input. */
  static List<IOException> withAdvice(List<IOException> problems) {
    return problems.stream()
        .map(e -> new IOException(e.getMessage() + ". " + HadoopListing.CHECK_THE_NAME))
        .toList();
  }
}
