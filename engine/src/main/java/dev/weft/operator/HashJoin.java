package dev.weft.operator;

import dev.weft.codec.Page;
import dev.weft.codec.Pages;
import dev.weft.codec.PairCursor;
import dev.weft.core.Tuple2;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Indexes the smaller side and streams the other past it. If the smaller side is too large for
 * that, both are split into buckets first.
 */
public final class HashJoin extends Batches<Tuple2<Object, Object>> {
  /**
   * Work that is left.
   *
   * @param dominated whether one key holds much of the smaller side
   */
  private record Piece(PairInput left, PairInput right, int depth, boolean dominated) {}

  private final JoinKind kind;
  private final OuterSide outer;
  private final OperatorContext context;
  private final RecordIndex index;
  private final long seed;
  private final SharedObjects.Row row;
  private final Deque<Piece> pieces = new ArrayDeque<>();

  /** The seed tells this operator from others in the lineage. */
  public HashJoin(
      PairInput left, PairInput right, JoinKind kind, OuterSide outer, Workspace task, long seed) {
    this.kind = kind;
    this.outer = outer;
    this.seed = seed;
    row = task.shared().newRow();
    context = new OperatorContext(task);
    index = new RecordIndex(context, seed);
    pieces.push(new Piece(left, right, 0, false));
  }

  private static long sizeOf(PairInput input) {
    return input instanceof PairInput.Encoded encoded ? encoded.expectedBytes() : Long.MAX_VALUE;
  }

  @Override
  protected @Nullable Iterator<Tuple2<Object, Object>> nextBatch() {
    Piece piece = pieces.poll();
    if (piece == null) {
      index.release();
      context.close();
      return null;
    }
    context.task.checkKilled();
    index.clear();
    boolean buildLeft = sizeOf(piece.left()) < sizeOf(piece.right());
    PairInput streamed = buildLeft ? piece.right() : piece.left();
    Pages built = context.pagesOf(buildLeft ? piece.left() : piece.right());
    // Encoding live records to split them costs more than the cache misses that it saves.
    long limit = streamed instanceof PairInput.Live ? context.loadLimit : context.pieceLimit;
    Queue<Page> loaded = new ArrayDeque<>();
    boolean fits = OperatorContext.load(built, loaded, limit) <= limit;
    // Equal objects may differ, and each row is to have the first of them, as a grouping gives it.
    boolean byGroups = startsWithInexactKey(loaded);
    if (fits && !byGroups) {
      index.addAll(loaded);
      return new JoinProbe(index, streamed, buildLeft, kind, outer, context, row);
    }
    Pages whole = Pages.concat(loaded, built);
    Pages left = buildLeft ? whole : context.pagesOf(streamed);
    Pages right = buildLeft ? context.pagesOf(streamed) : whole;
    if (piece.dominated() || byGroups) {
      return Iterators.flatMap(
          new Grouping(List.of(left, right), piece.depth(), context, seed), this::crossProduct);
    }
    split(left, right, piece.depth());
    return Collections.emptyIterator();
  }

  private static boolean startsWithInexactKey(Queue<Page> pages) {
    PairCursor first = new PairCursor(new ArrayDeque<>(pages)::poll);
    return first.next() && !first.exactKey;
  }

  private void split(Pages left, Pages right, int depth) {
    Buckets lefts = Buckets.of(left, context, depth);
    Buckets rights = Buckets.of(right, context, depth);
    for (int i = Buckets.COUNT - 1; i >= 0; i--) {
      PageQueue l = lefts.get(i);
      PageQueue r = rights.get(i);
      Buckets smaller = l.bytes() < r.bytes() ? lefts : rights;
      if (l.bytes() + r.bytes() > 0) {
        pieces.push(
            new Piece(
                new PairInput.Encoded(l, l.bytes()),
                new PairInput.Encoded(r, r.bytes()),
                depth + 1,
                smaller.dominantBytes(i) > smaller.get(i).bytes() / 2));
      }
    }
  }

  private Iterator<Tuple2<Object, Object>> crossProduct(Group group) {
    Collection<Object> lefts = orMissing(group.sides().get(0), kind.keepsRight);
    Collection<Object> rights = orMissing(group.sides().get(1), kind.keepsLeft);
    return Iterators.flatMap(
        lefts.iterator(),
        left ->
            Iterators.map(
                rights.iterator(),
                right -> {
                  row.left = left;
                  row.right = right;
                  return kind.row(group.key(), left, right, outer);
                }));
  }

  private static Collection<Object> orMissing(Collection<Object> values, boolean otherSideKept) {
    return values.isEmpty() && otherSideKept ? List.of(JoinKind.MISSING) : values;
  }
}
