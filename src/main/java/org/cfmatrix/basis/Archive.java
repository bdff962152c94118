package org.cfmatrix.basis;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;

/**
 * Copies of vectors, packed into long arrays. The garbage collector moves shorter arrays again and
 * again while they live, which for a long basis takes as much time as its products.
 */
final class Archive {
  /** Just under the collector's largest region, so that an array fills whole ones. */
  private static final int SLAB = (1 << 22) - 16;

  /** Longer vectors get regions of their own as they are. */
  private static final int LONGEST_VECTOR = SLAB / 8;

  private final int length;
  private final int perSlab;
  private final long mostParts;
  private final List<double[]> slabs = new ArrayList<>();
  private int count;

  /** For at most so many vectors like this one. */
  Archive(Vec like, int capacity) {
    length = like.size();
    perSlab = Math.max(1, SLAB / length);
    mostParts = (long) capacity * like.partCount();
  }

  static boolean suits(Vec like) {
    return like.size() <= LONGEST_VECTOR;
  }

  int size() {
    return count;
  }

  void add(Vec x, Threads threads) {
    for (int p = 0; p < x.partCount(); p++) {
      int part = count * x.partCount() + p;
      if (part % perSlab == 0) {
        slabs.add(new double[length * (int) Math.min(perSlab, mostParts - part)]);
      }
      copy(x.part(p), 0, slabs.get(part / perSlab), part % perSlab * length, threads);
    }
    count++;
  }

  /** Overwrites x with the vector of this index. */
  void restore(int index, Vec x, Threads threads) {
    for (int p = 0; p < x.partCount(); p++) {
      int part = index * x.partCount() + p;
      copy(slabs.get(part / perSlab), part % perSlab * length, x.part(p), 0, threads);
    }
  }

  private void copy(double[] source, int start, double[] target, int offset, Threads threads) {
    threads.forEach(
        length,
        (from, to) -> System.arraycopy(source, start + from, target, offset + from, to - from));
  }
}
