package dev.weft.api;

import dev.weft.core.Internal;
import dev.weft.core.Tuple2;
import dev.weft.function.Function2;
import dev.weft.io.hadoop.FormatSource;
import dev.weft.operations.Inputs;
import java.util.Iterator;
import org.apache.hadoop.mapreduce.InputSplit;
import org.jspecify.annotations.Nullable;

/** What {@code newAPIHadoopFile} and {@code newAPIHadoopRDD} return. */
public final class JavaNewHadoopRDD<K, V> extends JavaPairRDD<K, V> {
  private static final long serialVersionUID = 1L;

  @Internal
  public JavaNewHadoopRDD(RDD<Tuple2<K, V>> rdd) {
    super(rdd);
  }

  JavaNewHadoopRDD(
      SparkContext context, @Nullable String path, FormatSource<K, V, InputSplit> source) {
    super(Inputs.newApi(context.driver(), path, source));
  }

  public <R> JavaRDD<R> mapPartitionsWithInputSplit(
      Function2<InputSplit, Iterator<Tuple2<K, V>>, Iterator<R>> f, boolean preservesPartitioning) {
    return new JavaRDD<>(Inputs.withSplits(bound(), f, preservesPartitioning));
  }
}
