package dev.weft.api;

import dev.weft.core.Tuple2;
import dev.weft.function.Function2;
import dev.weft.io.FormatSource;
import dev.weft.operator.Iterators;
import dev.weft.rdd.SourceRdd;
import java.util.Iterator;
import org.apache.hadoop.mapred.InputSplit;
import org.jspecify.annotations.Nullable;

/** What {@code hadoopFile} and {@code hadoopRDD} return. */
public final class JavaHadoopRDD<K, V> extends JavaPairRDD<K, V> {
  private static final long serialVersionUID = 1L;

  private final transient FormatSource<K, V, InputSplit> source;

  JavaHadoopRDD(
      SparkContext context, @Nullable String path, FormatSource<K, V, InputSplit> source) {
    super(context.read("HadoopRDD", path, source));
    this.source = source;
  }

  public <R> JavaRDD<R> mapPartitionsWithInputSplit(
      Function2<InputSplit, Iterator<Tuple2<K, V>>, Iterator<R>> f, boolean preservesPartitioning) {
    return withSplits(rdd(), source, f, preservesPartitioning);
  }

  static <K, V, S, R> JavaRDD<R> withSplits(
      RDD<Tuple2<K, V>> rdd,
      FormatSource<K, V, S> source,
      Function2<S, Iterator<Tuple2<K, V>>, Iterator<R>> f,
      boolean preservesPartitioning) {
    SourceRdd<?> node = (SourceRdd<?>) rdd.node();
    return new JavaRDD<>(
        rdd.transform(
            preservesPartitioning,
            (records, partition, scope) ->
                Iterators.askingOnce(
                    f.call(
                        source.inputSplit(node.split(partition, scope), scope.codec().loader()),
                        records))));
  }
}
