package dev.weft.api;

import dev.weft.core.Internal;
import dev.weft.core.Tuple2;
import dev.weft.function.Function2;
import dev.weft.io.hadoop.FormatSource;
import dev.weft.operations.Inputs;
import java.util.Iterator;
import org.apache.hadoop.mapred.InputSplit;
import org.jspecify.annotations.Nullable;

/** What {@code hadoopFile} and {@code hadoopRDD} return. */
public final class JavaHadoopRDD<K, V> extends JavaPairRDD<K, V> {
  private static final long serialVersionUID = 1L;

  @Internal
  public JavaHadoopRDD(RDD<Tuple2<K, V>> rdd) {
    super(rdd);
  }

  JavaHadoopRDD(
      SparkContext context, @Nullable String path, FormatSource<K, V, InputSplit> source) {
    super(Inputs.oldApi(context.driver(), path, source));
  }

  public <R> JavaRDD<R> mapPartitionsWithInputSplit(
      Function2<InputSplit, Iterator<Tuple2<K, V>>, Iterator<R>> f, boolean preservesPartitioning) {
    return new JavaRDD<>(Inputs.withSplits(bound(), f, preservesPartitioning));
  }
}
