package dev.weft.operator;

import dev.weft.codec.Page;
import dev.weft.codec.Pages;
import dev.weft.core.Tuple2;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Computes records once, when first asked, and gives them any number of times. */
public final class Replay<T> implements Iterable<T> {
  private final Supplier<Iterator<T>> source;
  private final Bench bench;

  /** Each is a {@link Page} or a {@link SpillFile.Extent}. */
  private @Nullable List<Object> pages;

  public Replay(Supplier<Iterator<T>> source, Workspace task) {
    this.source = source;
    bench = new Bench(task);
  }

  @Override
  public Iterator<T> iterator() {
    if (pages == null) {
      pages = record();
    }
    Iterator<Object> remaining = pages.iterator();
    Pages replayed =
        () -> {
          Object entry = remaining.hasNext() ? remaining.next() : null;
          return entry instanceof SpillFile.Extent extent ? bench.spill.read(extent) : (Page) entry;
        };
    return Iterators.map(Iterators.<Integer, T>decode(replayed, bench.decoder), Tuple2::_2);
  }

  private List<Object> record() {
    List<Object> kept = new ArrayList<>();
    Pages encoded =
        bench.pagesOf(
            new PairInput.Live(Iterators.map(source.get(), value -> new Tuple2<>(0, value))));
    for (Page page = encoded.next(); page != null; page = encoded.next()) {
      boolean fits = bench.pageMemory.tryResize(bench.pageMemory.bytes() + page.length());
      kept.add(fits ? page : bench.spill.write(page.bytes(), page.length()));
    }
    return kept;
  }
}
