package org.cfmatrix.spark.matrix;

import java.util.Arrays;
import java.util.List;

/** Numbers the distinct labels of some arrays in ascending order. */
final class LabelIndex {
  final long[] labels;
  private final long least;

  /** A bit for each label from the least on; empty if the labels lie too far apart for that. */
  private final long[] bits;

  /** The labels before each word of bits. */
  private final int[] ranks;

  LabelIndex(List<long[]> arrays) {
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    long count = 0;
    for (long[] array : arrays) {
      for (long label : array) {
        low = Math.min(low, label);
        high = Math.max(high, label);
      }
      count += array.length;
    }
    least = low;
    long words = 1 + ((high - low) >>> 6);
    bits = new long[words <= count / 2 ? (int) words : 0];
    ranks = new int[bits.length + 1];
    labels = bits.length > 0 ? mark(arrays) : sort(arrays, count);
  }

  private long[] mark(List<long[]> arrays) {
    for (long[] array : arrays) {
      for (long label : array) {
        bits[(int) ((label - least) >>> 6)] |= 1L << (label - least);
      }
    }
    for (int word = 0; word < bits.length; word++) {
      ranks[word + 1] = ranks[word] + Long.bitCount(bits[word]);
    }
    long[] found = new long[ranks[bits.length]];
    for (int word = 0; word < bits.length; word++) {
      int next = ranks[word];
      for (long rest = bits[word]; rest != 0; rest &= rest - 1) {
        found[next++] = least + 64L * word + Long.numberOfTrailingZeros(rest);
      }
    }
    return found;
  }

  private static long[] sort(List<long[]> arrays, long count) {
    long[] all = new long[Math.toIntExact(count)];
    int filled = 0;
    for (long[] array : arrays) {
      System.arraycopy(array, 0, all, filled, array.length);
      filled += array.length;
    }
    Arrays.sort(all);
    int distinct = 0;
    for (long label : all) {
      if (distinct == 0 || label != all[distinct - 1]) {
        all[distinct++] = label;
      }
    }
    return Arrays.copyOf(all, distinct);
  }

  /** The number of a label that is in one of the arrays. */
  int indexOf(long label) {
    if (bits.length == 0) {
      return Arrays.binarySearch(labels, label);
    }
    int word = (int) ((label - least) >>> 6);
    return ranks[word] + Long.bitCount(bits[word] & ((1L << (label - least)) - 1));
  }
}
