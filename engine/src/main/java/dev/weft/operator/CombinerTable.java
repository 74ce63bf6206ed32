package dev.weft.operator;

import static dev.weft.core.Unchecked.cast;

import dev.weft.codec.PairCursor;
import dev.weft.core.Tuple2;
import dev.weft.core.Tuples;
import dev.weft.function.Function;
import dev.weft.memory.Footprint;
import dev.weft.memory.Reservation;
import dev.weft.operator.ReuseWatch.Use;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Each key's combiner. While all are Longs, Integers or Doubles they lie unboxed in the slots,
 * where the collector never looks.
 */
final class CombinerTable {
  private enum Column {
    UNSET,
    LONG,
    INT,
    DOUBLE,
    OBJECT
  }

  private static final int MAX_CHECK_INTERVAL = 4096;

  /** How many of the largest combiners are measured each time, since a sample would miss them. */
  private static final int HEAVY = 8;

  private final KeyTable keys;
  private final Aggregator<Object, Object> aggregator;
  private final OperatorContext context;
  private final KeyBatch batch;
  private final Reservation memory;
  private final int[] heavy = new int[HEAVY];
  private final long[] heavyBytes = new long[HEAVY];
  private @Nullable ReuseWatch keyWatch;
  private @Nullable ReuseWatch valueWatch;
  private Column column = Column.UNSET;
  private @Nullable Object[] objects = new Object[0];
  private int objectCount;
  private int lastObject;
  private long records;
  private long nextCheck;

  /** The bytes that may yet arrive before the next check. */
  private long allowance;

  private boolean refused;

  CombinerTable(Aggregator<?, ?> aggregator, OperatorContext context, long seed) {
    this.aggregator = cast(aggregator);
    this.context = context;
    keys = new KeyTable(seed);
    batch = new KeyBatch(context);
    memory = context.task.reserve();
  }

  int size() {
    return keys.size();
  }

  /** Adds the next few live pairs, and returns whether there were any. */
  boolean addFrom(Iterator<? extends Tuple2<?, ?>> pairs) throws Exception {
    if (!batch.fill(pairs, keys)) {
      return false;
    }
    if (!batch.endsWithObject) {
      return addBatch(batch.size);
    }
    addBatch(batch.size - 1);
    addWatched(batch.keys[batch.size - 1], batch.value(batch.size - 1));
    return true;
  }

  /** The table or the function may keep these very objects, which their producer may reuse. */
  private void addWatched(Key key, @Nullable Object emitted) throws Exception {
    if (keyWatch == null || valueWatch == null) {
      keyWatch = new ReuseWatch(context.task, Use.KEYS, keys::replaceObjects);
      valueWatch =
          new ReuseWatch(
              context.task,
              aggregator.create() == null ? Use.MERGED : Use.FOLDED,
              replacement -> ReuseWatch.Keeper.of(Arrays.asList(objects)).replaceAll(replacement));
    }
    Object keyObject = null;
    if (!key.exact) {
      keyObject = keyWatch.<Object>admit(cast(key.object()));
      key.replaceWithCopy(keyObject);
    }
    int keysBefore = keys.size();
    addValue(key, valueWatch.<Object>admit(cast(emitted)));
    records++;
    if (keyObject != null && keys.size() > keysBefore) {
      keyWatch.settle(keyObject);
    }
    if (column == Column.OBJECT) {
      objects[lastObject] = valueWatch.<Object>settle(cast(objects[lastObject]));
    }
  }

  private void finishWatching() {
    if (keyWatch != null && valueWatch != null) {
      keyWatch.finish();
      valueWatch.finish();
    }
  }

  /** Whether it has been given live objects that copies could not stand for. */
  boolean hasSeenObjects() {
    return valueWatch != null;
  }

  /** Adds the next few encoded pairs, and returns whether there were any. */
  boolean addFrom(PairCursor record) throws Exception {
    return batch.fill(record, keys) && addBatch(batch.size);
  }

  private boolean addBatch(int count) throws Exception {
    for (int i = 0; i < count; i++) {
      addValue(batch.keys[i], batch.value(i));
    }
    records += count;
    allowance -= batch.bytes;
    return true;
  }

  /** How many records it has taken since it was last emptied. */
  long records() {
    return records;
  }

  private void addValue(Key key, @Nullable Object value) throws Exception {
    int slot = keys.find(key);
    if (slot < 0) {
      Function<Object, Object> create = aggregator.create();
      keys.add(~slot, key, pack(create == null ? value : create.call(cast(value))));
    } else if (column == Column.LONG) {
      combineLong(slot, cast(value));
    } else if (column == Column.INT) {
      combineInt(slot, cast(value));
    } else if (column == Column.DOUBLE) {
      combineDouble(slot, cast(value));
    } else {
      lastObject = (int) keys.value(slot);
      objects[lastObject] = aggregator.addValue().call(cast(objects[lastObject]), cast(value));
    }
  }

  // A call for each kind of number, so that the JIT can see through its box to the function.

  private void combineLong(int slot, Object value) throws Exception {
    Object combiner = aggregator.addValue().call(keys.value(slot), value);
    if (combiner instanceof Long number) {
      keys.setValue(slot, number);
    } else {
      widen(slot, combiner);
    }
  }

  private void combineInt(int slot, Object value) throws Exception {
    Object combiner = aggregator.addValue().call((int) keys.value(slot), value);
    if (combiner instanceof Integer number) {
      keys.setValue(slot, number);
    } else {
      widen(slot, combiner);
    }
  }

  private void combineDouble(int slot, Object value) throws Exception {
    Object combiner = aggregator.addValue().call(Double.longBitsToDouble(keys.value(slot)), value);
    if (combiner instanceof Double number) {
      keys.setValue(slot, Double.doubleToRawLongBits(number));
    } else {
      widen(slot, combiner);
    }
  }

  /** Takes back a combiner that {@link #moveTo} put aside, before any value of its key. */
  void restore(Key key, @Nullable Object combiner) {
    keys.add(~keys.find(key), key, pack(combiner));
  }

  /** Stores a combiner that is not of the column's type. */
  private void widen(int slot, @Nullable Object combiner) {
    boxAll();
    lastObject = (int) keys.value(slot);
    objects[lastObject] = combiner;
  }

  private static Column columnOf(@Nullable Object value) {
    if (value instanceof Long) {
      return Column.LONG;
    }
    if (value instanceof Integer) {
      return Column.INT;
    }
    return value instanceof Double ? Column.DOUBLE : Column.OBJECT;
  }

  private long pack(@Nullable Object value) {
    if (column == Column.LONG && value instanceof Long number) {
      return number;
    }
    if (column == Column.INT && value instanceof Integer number) {
      return number;
    }
    if (column == Column.DOUBLE && value instanceof Double number) {
      return Double.doubleToRawLongBits(number);
    }
    if (column == Column.UNSET) {
      column = columnOf(value);
      return pack(value);
    }
    if (column != Column.OBJECT) {
      boxAll();
    }
    return addObject(value);
  }

  private int addObject(@Nullable Object value) {
    if (objectCount == objects.length) {
      objects = Arrays.copyOf(objects, Math.max(16, 2 * objectCount));
    }
    objects[objectCount] = value;
    lastObject = objectCount;
    return objectCount++;
  }

  private @Nullable Object unpack(long packed) {
    if (column == Column.LONG) {
      return packed;
    }
    if (column == Column.INT) {
      return (int) packed;
    }
    return column == Column.DOUBLE
        ? (Object) Double.longBitsToDouble(packed)
        : objects[(int) packed];
  }

  private void boxAll() {
    for (int slot = keys.first(); slot >= 0; slot = keys.next(slot)) {
      keys.setValue(slot, addObject(unpack(keys.value(slot))));
    }
    column = Column.OBJECT;
  }

  /** Looks at the memory often at first, and then now and again or when much has arrived. */
  boolean isFull(int maxKeys) {
    return (records >= nextCheck || allowance < 0) && measure(maxKeys);
  }

  private boolean measure(int maxKeys) {
    long bytes = keys.bytesToGrow();
    long work = 0;
    if (objectCount > 0) {
      Footprint footprint = new Footprint();
      bytes += 4L * objects.length + measureHeavy(footprint);
      bytes += footprint.addElements(Arrays.asList(objects).subList(0, objectCount));
      work = footprint.visits();
    }
    nextCheck = records + Math.min(Math.max(MAX_CHECK_INTERVAL, 4 * work), 1 + records / 4);
    allowance = Math.max(bytes / 8, 64 * work) + context.loadLimit / 4;
    boolean holdsObjects = objectCount > 0 || keys.hasObjects() || hasSeenObjects();
    refused = !(holdsObjects ? memory.tryExceed(bytes) : memory.tryResize(bytes));
    return refused || keys.size() > maxKeys || keys.isNearItsLimit();
  }

  /** A giant combiner is the one most often updated, so the last one updated gets a try. */
  private long measureHeavy(Footprint footprint) {
    long total = 0;
    int lightest = 0;
    for (int i = 0; i < HEAVY; i++) {
      heavyBytes[i] = footprint.add(objects[heavy[i]]);
      total += heavyBytes[i];
      lightest = heavyBytes[i] < heavyBytes[lightest] ? i : lightest;
    }
    long candidate = footprint.add(objects[lastObject]);
    if (candidate > heavyBytes[lightest]) {
      heavy[lightest] = lastObject;
    }
    return total + candidate;
  }

  /** The entries. The table must not change until they are read. */
  <K, C> Iterator<Tuple2<K, C>> entries() {
    finishWatching();
    return new Iterator<>() {
      private int slot = keys.first();

      @Override
      public boolean hasNext() {
        return slot >= 0;
      }

      @Override
      public Tuple2<K, C> next() {
        int current = slot;
        slot = keys.next(current);
        return Tuples.pair(
            cast(keys.decodeKey(current, context.decoder)), cast(unpack(keys.value(current))));
      }
    };
  }

  void moveTo(Buckets buckets) {
    finishWatching();
    Key key = new Key(context);
    // Unless memory was refused, the split is only for speed and must not show.
    LiveWriter writer =
        new LiveWriter(context, refused ? LiveWriter.COPYING : LiveWriter.UNTIL_REFUSED, true);
    memory.close();
    for (int slot = keys.first(); slot >= 0; slot = keys.next(slot)) {
      keys.readKey(slot, key);
      buckets.add(key, unpack(keys.value(slot)), writer);
      if (column == Column.OBJECT) {
        objects[(int) keys.value(slot)] = null;
      }
    }
    buckets.finish();
    release();
  }

  void clear() {
    keys.clear();
    forgetValues();
  }

  void release() {
    keys.release();
    forgetValues();
    memory.close();
  }

  private void forgetValues() {
    objects = new Object[0];
    objectCount = 0;
    lastObject = 0;
    Arrays.fill(heavy, 0);
    column = Column.UNSET;
    records = 0;
    nextCheck = 0;
  }
}
