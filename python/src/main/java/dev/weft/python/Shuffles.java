package dev.weft.python;

import dev.weft.codec.Decoder;
import dev.weft.core.HashPartitioner;
import dev.weft.core.Partitioner;
import dev.weft.core.Tuple2;
import dev.weft.driver.Driver;
import dev.weft.operations.BoundNode;
import dev.weft.operations.Layouts;
import dev.weft.operator.Iterators;
import dev.weft.operator.PairInput;
import dev.weft.rdd.Edge;
import dev.weft.rdd.KeyedNode;
import dev.weft.rdd.PartitionFunction;
import dev.weft.rdd.ShuffleEdge;
import dev.weft.rdd.TaskScope;
import java.util.Iterator;
import java.util.List;

/**
 * Sends each batch to the partition that it names. The engine counts a batch as one record, so both
 * sides add the rest.
 */
final class Shuffles {
  private Shuffles() {}

  /** With {@code staggered}, each map's partition 0 is where {@code repartition} starts to deal. */
  static BoundNode<byte[]> of(BoundNode<byte[]> rdd, int partitions, boolean staggered) {
    Driver driver = rdd.driver();
    Partitioner byNumber = new HashPartitioner(partitions);
    PartitionFunction<byte[], Tuple2<Integer, byte[]>> address =
        (batches, partition, scope) ->
            addressed(
                batches, staggered ? Layouts.dealsAfter(partition, partitions) + 1 : 0, scope);
    List<Edge> edges =
        List.of(new ShuffleEdge(driver.newShuffleId(), rdd.node(), byNumber, address));
    return new BoundNode<>(
        driver,
        new KeyedNode<>(
            driver.newOrigin(),
            edges,
            byNumber,
            (inputs, scope, seed) -> received((PairInput.Encoded) inputs.get(0), scope)));
  }

  private static Iterator<Tuple2<Integer, byte[]>> addressed(
      Iterator<byte[]> batches, int offset, TaskScope scope) {
    return Iterators.map(
        batches,
        batch -> {
          scope.metrics().shuffleWriteRecords += Batch.records(batch) - 1;
          return new Tuple2<>(Batch.partition(batch) + offset, batch);
        });
  }

  private static Iterator<byte[]> received(PairInput.Encoded input, TaskScope scope) {
    return Iterators.map(
        Iterators.<Integer, byte[]>decode(input.pages(), new Decoder(scope.codec())),
        pair -> {
          scope.metrics().shuffleReadRecords += Batch.records(pair._2()) - 1;
          return pair._2();
        });
  }
}
