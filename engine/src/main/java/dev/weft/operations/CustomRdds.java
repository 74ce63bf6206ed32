package dev.weft.operations;

import dev.weft.core.Partitioner;
import dev.weft.core.SparkException;
import dev.weft.core.TaskContext;
import dev.weft.core.Unchecked;
import dev.weft.driver.Driver;
import dev.weft.rdd.CustomNode;
import dev.weft.rdd.Origin;
import dev.weft.rdd.RddNode;
import dev.weft.task.StageReader;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Programs' own kinds of RDD: their nodes on the driver, and their parents within a task. */
public final class CustomRdds {
  private CustomRdds() {}

  public static <T> BoundNode<T> create(
      Driver driver,
      Origin origin,
      List<BoundNode<?>> parents,
      @Nullable Partitioner partitioner,
      CustomNode.Definition<T> definition) {
    List<RddNode<?>> nodes = parents.stream().<RddNode<?>>map(BoundNode::node).toList();
    return new BoundNode<>(driver, new CustomNode<>(origin, nodes, partitioner, definition));
  }

  /** The running task's copy of a node. */
  public static RddNode<?> inTask(@Nullable TaskContext task, int id) {
    RddNode<?> node = task instanceof StageReader stage ? stage.node(id) : null;
    if (node == null) {
      throw Unchecked.rethrow(
          new SparkException(
              "This RDD lacks a SparkContext: within a task, only the RDDs that it depends on can be"
                  + " read. In a subclass of RDD, list RDD "
                  + id
                  + " in getDependencies. Elsewhere, join the two RDDs, or collect and broadcast"
                  + " the smaller one."));
    }
    return node;
  }

  public static Iterator<?> read(TaskContext task, int id, int partition) {
    RddNode<?> node = inTask(task, id);
    return ((StageReader) task).read(node, partition);
  }
}
