package dev.weft.operator;

import dev.weft.codec.Pages;
import dev.weft.core.Tuple2;
import java.util.Iterator;

/** An operator's input, in the form in which it arrives. */
public sealed interface PairInput {
  /** From a shuffle, with a guess at the size for choosing between two inputs. */
  record Encoded(Pages pages, long expectedBytes) implements PairInput {}

  /**
   * From a parent in the same task.
   *
   * @param settled whether each pair stays as it is when the next is read, as cached ones do
   */
  record Live(Iterator<? extends Tuple2<?, ?>> pairs, boolean settled) implements PairInput {
    public Live(Iterator<? extends Tuple2<?, ?>> pairs) {
      this(pairs, false);
    }
  }
}
