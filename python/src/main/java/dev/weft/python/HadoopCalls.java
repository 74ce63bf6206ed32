package dev.weft.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weft.conf.UsageException;
import dev.weft.core.Tuple2;
import dev.weft.driver.Driver;
import dev.weft.io.HadoopSetup;
import dev.weft.io.hadoop.HadoopSources;
import dev.weft.io.save.Sink;
import dev.weft.io.save.Sinks;
import dev.weft.operations.BoundNode;
import dev.weft.operations.Inputs;
import dev.weft.operations.Saves;
import dev.weft.operator.Iterators;
import dev.weft.rdd.MappedNode;
import dev.weft.rdd.PartitionFunction;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.mapred.JobConf;
import org.jspecify.annotations.Nullable;

/** The calls that read or write through Hadoop's formats. */
final class HadoopCalls {
  private HadoopCalls() {}

  /** The arguments: the paths or null, the format, more settings, the least partitions. */
  static BoundNode<Object[]> read(Driver driver, Call call) {
    HadoopSetup hadoop = driver.hadoop();
    String paths = call.find(0);
    Class<?> format = load(hadoop, call.text(1));
    Configuration conf = configuration(hadoop, call.get(2));
    BoundNode<Tuple2<Object, Object>> pairs =
        switch (call.name()) {
          case "oldApi" ->
              Inputs.oldApi(
                  driver,
                  paths,
                  HadoopSources.oldApi(hadoop, conf, paths, format, call.integer(3)));
          case "newApi" ->
              Inputs.newApi(driver, paths, HadoopSources.newApi(hadoop, conf, paths, format));
          default -> throw new IllegalStateException("There is no call " + call.name());
        };
    return pairs.map(
        pair -> new Object[] {Writables.unwrap(pair._1()), Writables.unwrap(pair._2())});
  }

  /** The arguments: the node, the path or null, the codec or null, and for pairs see below. */
  static void save(BoundNode<byte[]> rdd, Call call) {
    HadoopSetup hadoop = rdd.driver().hadoop();
    String name = call.find(2);
    Class<? extends CompressionCodec> codec =
        name == null ? null : load(hadoop, name).asSubclass(CompressionCodec.class);
    switch (call.name()) {
      case "saveText" ->
          Saves.save(
              Batch.<byte[]>unpacked(rdd).map(line -> new String(line, UTF_8)),
              Sinks.text(hadoop, call.text(1), codec));
      case "savePickles" -> Saves.save(pickles(rdd), Sinks.objects(hadoop, call.text(1)));
      case "saveOldApi" -> savePairs(rdd, call, codec, false);
      case "saveNewApi" -> savePairs(rdd, call, codec, true);
      default -> throw new IllegalStateException("There is no call " + call.name());
    }
  }

  private static BoundNode<byte[]> pickles(BoundNode<byte[]> rdd) {
    PartitionFunction<byte[], byte[]> counting =
        (batches, partition, scope) ->
            Iterators.map(
                batches,
                batch -> {
                  scope.metrics().outputRecords += Batch.records(batch) - 1;
                  return Batch.pickleOf(batch);
                });
    return new BoundNode<>(
        rdd.driver(), new MappedNode<>(rdd.driver().newOrigin(), rdd.node(), false, counting));
  }

  /** Further arguments: more settings, and with a path the format, key class and value class. */
  private static void savePairs(
      BoundNode<byte[]> rdd,
      Call call,
      @Nullable Class<? extends CompressionCodec> codec,
      boolean newApi) {
    HadoopSetup hadoop = rdd.driver().hadoop();
    String path = call.find(1);
    JobConf conf = new JobConf(configuration(hadoop, call.get(3)));
    Class<?> keys = path == null ? conf.getOutputKeyClass() : load(hadoop, call.text(5));
    Class<?> values = path == null ? conf.getOutputValueClass() : load(hadoop, call.text(6));
    Sink<Tuple2<Object, Object>> sink;
    if (path == null) {
      sink = newApi ? Sinks.newApiDataset(hadoop, conf) : Sinks.oldApiDataset(hadoop, conf);
    } else {
      Class<?> format = load(hadoop, call.text(4));
      sink =
          newApi
              ? Sinks.newApiFile(hadoop, conf, path, keys, values, format)
              : Sinks.oldApiFile(hadoop, conf, path, keys, values, format, codec);
    }
    Saves.save(
        Batch.<Object[]>unpacked(rdd)
            .map(
                pair ->
                    new Tuple2<Object, Object>(
                        Writables.wrap(pair[0], keys), Writables.wrap(pair[1], values))),
        sink);
  }

  private static Configuration configuration(HadoopSetup hadoop, Map<String, String> more) {
    Configuration conf = new Configuration(hadoop.configuration());
    more.forEach(conf::set);
    return conf;
  }

  private static Class<?> load(HadoopSetup hadoop, String name) {
    try {
      return Class.forName(name, false, hadoop.loader());
    } catch (ClassNotFoundException e) {
      throw new UsageException(
          "the class " + name + " was not found. Check its name, or add its jar with --jars.", e);
    }
  }
}
