package dev.weft.codec;

import static dev.weft.core.Unchecked.cast;

import dev.weft.core.Unchecked;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The JDK's collections that the codec writes element by element. */
enum Container {
  ARRAY_LIST(0, ArrayList.class),
  LINKED_LIST(1, LinkedList.class),
  HASH_SET(2, HashSet.class),
  LINKED_HASH_SET(3, LinkedHashSet.class),
  HASH_MAP(4, HashMap.class),
  LINKED_HASH_MAP(5, LinkedHashMap.class),
  FIXED_LIST(6, Arrays.asList().getClass()),
  TREE_SET(7, TreeSet.class),
  TREE_MAP(8, TreeMap.class);

  private static final List<Container> ALL = List.of(values());

  /** Its number in encoded data. */
  final int code;

  private final Class<?> type;

  Container(int code, Class<?> type) {
    this.code = code;
    this.type = type;
  }

  static @Nullable Container of(Class<?> type) {
    for (Container container : ALL) {
      if (container.type == type) {
        return container;
      }
    }
    return StreamedCollection.class.isAssignableFrom(type) ? ARRAY_LIST : null;
  }

  static Container withCode(int code) {
    return ALL.get(code);
  }

  static @Nullable Object comparatorOf(Object container) {
    return container instanceof TreeSet<?> set
        ? set.comparator()
        : container instanceof TreeMap<?, ?> map ? map.comparator() : null;
  }

  boolean isSorted() {
    return this == TREE_SET || this == TREE_MAP;
  }

  @SuppressWarnings("JdkObsolete") // The user chose the class.
  Object create(int size, @Nullable Object comparator) {
    int buckets = Math.max(16, (int) (size / 0.75f) + 1);
    Comparator<Object> order = cast(comparator);
    return switch (this) {
      case ARRAY_LIST -> new ArrayList<>(size);
      case LINKED_LIST -> new LinkedList<>();
      case HASH_SET -> new HashSet<>(buckets);
      case LINKED_HASH_SET -> new LinkedHashSet<>(buckets);
      case HASH_MAP -> new HashMap<>(buckets);
      case LINKED_HASH_MAP -> new LinkedHashMap<>(buckets);
      case FIXED_LIST -> Arrays.asList(new Object[size]);
      case TREE_SET -> new TreeSet<>(order);
      case TREE_MAP -> new TreeMap<>(order);
    };
  }

  /** Puts the next element into a collection from {@link #create}. */
  void add(Object collection, int index, @Nullable Object element) {
    if (this == FIXED_LIST) {
      Unchecked.<List<@Nullable Object>>cast(collection).set(index, element);
    } else {
      Unchecked.<Collection<@Nullable Object>>cast(collection).add(element);
    }
  }
}
