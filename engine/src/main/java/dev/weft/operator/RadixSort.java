package dev.weft.operator;

import java.util.Arrays;

/** A stable sort of references by their unsigned 8-byte prefixes, the top byte first. */
final class RadixSort {
  private static final int INSERTION_LIMIT = 48;

  private final long[] prefixes;
  private final long[] references;
  private final long[] sparePrefixes;
  private final long[] spareReferences;
  private final int[][] endsByByte = new int[8][256];

  RadixSort(long[] prefixes, long[] references, int count) {
    this.prefixes = prefixes;
    this.references = references;
    sparePrefixes = new long[count];
    spareReferences = new long[count];
  }

  void sort(int from, int to) {
    if (to - from <= INSERTION_LIMIT) {
      insertionSort(from, to);
      return;
    }
    long differing = 0;
    long first = prefixes[from];
    for (int i = from; i < to; i++) {
      differing |= prefixes[i] ^ first;
    }
    if (differing == 0) {
      return;
    }
    int shift = (63 - Long.numberOfLeadingZeros(differing)) & ~7;
    int[] ends = distribute(from, to, shift);
    int start = from;
    for (int end : ends) {
      if (end - start > 1 && shift > 0) {
        sort(start, end);
      }
      start = end;
    }
  }

  /** Orders a range by one byte, and returns where each value's share ends. */
  private int[] distribute(int from, int to, int shift) {
    int[] next = endsByByte[shift / 8];
    Arrays.fill(next, 0);
    for (int i = from; i < to; i++) {
      next[(int) (prefixes[i] >>> shift) & 0xff]++;
    }
    for (int value = 0, start = from; value < 256; value++) {
      int count = next[value];
      next[value] = start;
      start += count;
    }
    for (int i = from; i < to; i++) {
      int target = next[(int) (prefixes[i] >>> shift) & 0xff]++;
      sparePrefixes[target] = prefixes[i];
      spareReferences[target] = references[i];
    }
    System.arraycopy(sparePrefixes, from, prefixes, from, to - from);
    System.arraycopy(spareReferences, from, references, from, to - from);
    return next;
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long prefix = prefixes[i];
      long reference = references[i];
      int at = i;
      for (; at > from && prefixes[at - 1] + Long.MIN_VALUE > prefix + Long.MIN_VALUE; at--) {
        prefixes[at] = prefixes[at - 1];
        references[at] = references[at - 1];
      }
      prefixes[at] = prefix;
      references[at] = reference;
    }
  }
}
