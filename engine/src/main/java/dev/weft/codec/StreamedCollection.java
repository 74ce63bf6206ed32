package dev.weft.codec;

import java.util.Collection;

/** A collection whose elements are not on the heap. It is written, and read back, as a list. */
public interface StreamedCollection<T> extends Collection<T> {}
