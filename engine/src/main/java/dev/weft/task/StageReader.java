package dev.weft.task;

import dev.weft.rdd.RddNode;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A task's context, as far as users' own kinds of RDD need it to read their parents. */
public interface StageReader {
  /** Null unless the task computes the node. */
  @Nullable RddNode<?> node(int id);

  <T> Iterator<T> read(RddNode<T> node, int partition);
}
