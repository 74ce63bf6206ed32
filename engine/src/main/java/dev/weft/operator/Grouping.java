package dev.weft.operator;

import static dev.weft.core.Unchecked.cast;

import dev.weft.codec.Page;
import dev.weft.codec.Pages;
import dev.weft.codec.PairCursor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the values of each key from one or more inputs, in their order.
 *
 * <p>Inputs are split into buckets until a piece fits the cache. A piece that one key dominates
 * cannot be split, so that key is lifted out, to a file of its own if need be.
 */
public final class Grouping extends Batches<Group> {
  /**
   * Work that is left.
   *
   * @param dominated whether many of its bytes belong to keys with {@code dominantHash}
   */
  private record Piece(List<Pages> sides, int depth, boolean dominated, long dominantHash) {}

  private final Bench bench;
  private final boolean ownsBench;
  private final RecordIndex index;
  private final Deque<Piece> pieces = new ArrayDeque<>();

  /** The seed tells this operator from others in the lineage. */
  public Grouping(List<PairInput> inputs, Workspace task, long seed) {
    bench = new Bench(task);
    ownsBench = true;
    index = new RecordIndex(bench, seed);
    pieces.push(new Piece(inputs.stream().map(bench::pagesOf).toList(), 0, false, 0));
  }

  /** Finishes a piece of another operator's work. */
  Grouping(List<Pages> sides, int depth, Bench bench, long seed) {
    this.bench = bench;
    ownsBench = false;
    index = new RecordIndex(bench, seed);
    pieces.push(new Piece(sides, depth, false, 0));
  }

  @Override
  protected @Nullable Iterator<Group> nextBatch() {
    Piece piece = pieces.poll();
    if (piece == null) {
      index.release();
      if (ownsBench) {
        bench.close();
      }
      return null;
    }
    bench.task.checkKilled();
    index.clear();
    List<Queue<Page>> loaded = new ArrayList<>();
    List<Pages> whole = new ArrayList<>();
    long room = bench.pieceLimit;
    for (Pages side : piece.sides()) {
      Queue<Page> pages = new ArrayDeque<>();
      room -= Bench.load(side, pages, room);
      loaded.add(pages);
      whole.add(Pages.concat(pages, side));
    }
    if (room >= 0) {
      return groupInMemory(loaded);
    }
    if (piece.dominated()) {
      return liftOut(whole, piece);
    }
    split(whole, piece.depth());
    return Collections.emptyIterator();
  }

  private Iterator<Group> groupInMemory(List<Queue<Page>> sides) {
    int[] ends = new int[sides.size()];
    for (int side = 0; side < ends.length; side++) {
      index.addAll(sides.get(side));
      ends[side] = index.count();
    }
    return new Iterator<>() {
      private int slot = index.keys.first();

      @Override
      public boolean hasNext() {
        return slot >= 0;
      }

      @Override
      public Group next() {
        List<Collection<Object>> values = new ArrayList<>(ends.length);
        int record = index.first(slot);
        for (int end : ends) {
          List<Object> side = new ArrayList<>(record >= 0 && index.next(record) >= 0 ? 8 : 1);
          for (; record >= 0 && record < end; record = index.next(record)) {
            side.add(cast(index.value(record, bench.decoder)));
          }
          values.add(side);
        }
        Object key = index.keys.decodeKey(slot, bench.decoder);
        slot = index.keys.next(slot);
        return new Group(key, values);
      }
    };
  }

  private void split(List<Pages> sides, int depth) {
    List<Buckets> split = sides.stream().map(side -> Buckets.of(side, bench, depth)).toList();
    for (int i = Buckets.COUNT - 1; i >= 0; i--) {
      List<Pages> parts = new ArrayList<>();
      Buckets heaviest = split.get(0);
      long bytes = 0;
      for (Buckets side : split) {
        parts.add(side.get(i));
        bytes += side.get(i).bytes();
        heaviest = side.dominantBytes(i) > heaviest.dominantBytes(i) ? side : heaviest;
      }
      if (bytes > 0) {
        boolean dominated = heaviest.dominantBytes(i) > bytes / (2L * split.size());
        pieces.push(new Piece(parts, depth + 1, dominated, heaviest.dominantHash(i)));
      }
    }
  }

  /** Takes out the first key that has the dominant hash, and queues what remains. */
  private Iterator<Group> liftOut(List<Pages> sides, Piece piece) {
    KeyTable chosen = new KeyTable(0);
    Key key = new Key(bench);
    List<Collection<Object>> values = new ArrayList<>();
    List<Pages> remainder = new ArrayList<>();
    for (Pages side : sides) {
      LargeGroup.Builder group = new LargeGroup.Builder(bench);
      PageQueue others = new PageQueue(bench, false);
      for (PairCursor record = new PairCursor(side); record.next(); ) {
        key.set(record);
        if (key.hash == piece.dominantHash() && chosen.size() == 0) {
          chosen.add(~chosen.find(key), key, 0);
        }
        if (key.hash == piece.dominantHash() && chosen.find(key) >= 0) {
          group.add(record);
        } else {
          others.add(record);
        }
      }
      others.finish();
      remainder.add(others);
      values.add(group.build());
    }
    if (chosen.size() == 0) {
      // A key that hashes by identity is new each time it is read, so one large record is what
      // dominates.
      return groupInMemory(remainder.stream().map(Grouping::loadAll).toList());
    }
    pieces.push(new Piece(remainder, piece.depth(), false, 0));
    return Iterators.of(new Group(chosen.decodeKey(chosen.first(), bench.decoder), values));
  }

  private static Queue<Page> loadAll(Pages pages) {
    Queue<Page> loaded = new ArrayDeque<>();
    Bench.load(pages, loaded, Long.MAX_VALUE);
    return loaded;
  }
}
