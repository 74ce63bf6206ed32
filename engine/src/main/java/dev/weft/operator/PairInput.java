package dev.weft.operator;

import dev.weft.codec.Pages;
import dev.weft.core.Tuple2;
import java.util.Iterator;

/** An operator's input, in the form in which it arrives. */
public sealed interface PairInput {
  /** From a shuffle, with a guess at the size for choosing between two inputs. */
  record Encoded(Pages pages, long expectedBytes) implements PairInput {}

  /** From a parent in the same task. */
  record Live(Iterator<? extends Tuple2<?, ?>> pairs) implements PairInput {}
}
