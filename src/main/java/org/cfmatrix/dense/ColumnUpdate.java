package org.cfmatrix.dense;

import org.cfmatrix.runtime.Meter;
import org.jspecify.annotations.Nullable;

/**
 * Adds combinations of real or complex columns to others, by {@link Gemm}. Terms whose weights are
 * zero are left out. It holds the workspace of one thread.
 */
final class ColumnUpdate {
  /** Gathering a term and starting its loop, in multiply-adds. */
  private static final double TERM_OVERHEAD = 60;

  /** The arrays of the sources at hand; of a complex one, its two parts. */
  private final double[][] arrays = new double[Gemm.DEPTH][];

  /** Those of them that count for two targets, with their weights in each. */
  private double[][] terms = arrays;

  private final double[][] chosen = new double[Gemm.DEPTH][];
  private final double[] first = new double[Gemm.DEPTH];
  private final double[] second = new double[Gemm.DEPTH];
  private int count;

  /** For each source, the rows up to its last entry; null where they are not known. */
  private final int @Nullable [] lengths;

  ColumnUpdate() {
    lengths = null;
  }

  /** For sources with these {@link #lengthsOf lengths}. */
  ColumnUpdate(int[] lengths) {
    this.lengths = lengths;
  }

  /** The zeros below the blocks of a block triangular matrix, as of a derivative, cost nothing. */
  static int[] lengthsOf(Vec[] sources) {
    int[] lengths = new int[sources.length];
    for (int k = 0; k < lengths.length; k++) {
      for (int p = 0; p < sources[k].partCount(); p++) {
        double[] part = sources[k].part(p);
        int length = part.length;
        while (length > lengths[k] && part[length - 1] == 0) {
          length--;
        }
        lengths[k] = length;
      }
    }
    return lengths;
  }

  /** For j in the range, targets[j] gains the sum over k of weights[j][k] sources[k]. */
  void add(Vec[] sources, Vec[] weights, Vec[] targets, int from, int to) {
    int parts = sources[0].partCount();
    double work = 0;
    for (int start = 0; start < sources.length; start += Gemm.DEPTH / parts) {
      int end = Math.min(sources.length, start + Gemm.DEPTH / parts);
      for (int k = 0; k < parts * (end - start); k++) {
        arrays[k] = parts == 1 ? sources[start + k].re() : sources[start + k / 2].part(k % 2);
      }
      int rows = lengths == null ? sources[0].size() : 0;
      for (int k = start; k < end && lengths != null; k++) {
        rows = Math.max(rows, lengths[k]);
      }
      for (int j = from; j < to; j++) {
        double[] y = targets[j].re();
        double[] z = targets[j].im();
        if (z != null) {
          gatherComplex(weights[j], parts, start, end);
        } else {
          gatherReal(weights[j].re(), weights[Math.min(j + 1, to - 1)].re(), start, end);
          z = ++j < to ? targets[j].re() : null;
        }
        dropZeros();
        work += count * (3.0 * rows + TERM_OVERHEAD);
        if (z == null) {
          Kernels.combine(first, terms, count, y, 0, rows);
        } else {
          Gemm.addTwo(terms, count, first, y, second, z, 0, rows);
        }
      }
    }
    Meter.count(Gemm.MULTIPLY_ADD * work);
  }

  private void gatherReal(double[] a, double[] b, int start, int end) {
    count = end - start;
    System.arraycopy(a, start, first, 0, count);
    System.arraycopy(b, start, second, 0, count);
  }

  private void gatherComplex(Vec weights, int parts, int start, int end) {
    count = parts * (end - start);
    double[] re = weights.re();
    double[] im = weights.im();
    for (int k = start, at = 0; k < end; k++, at += parts) {
      first[at] = re[k];
      second[at] = im == null ? 0 : im[k];
      if (parts == 2) {
        first[at + 1] = -second[at];
        second[at + 1] = re[k];
      }
    }
  }

  /** Full weights, the usual case, need no list of their own. */
  private void dropZeros() {
    int kept = 0;
    while (kept < count && (first[kept] != 0 || second[kept] != 0)) {
      kept++;
    }
    terms = arrays;
    if (kept < count) {
      terms = chosen;
      System.arraycopy(arrays, 0, chosen, 0, kept);
      for (int k = kept + 1; k < count; k++) {
        if (first[k] != 0 || second[k] != 0) {
          chosen[kept] = arrays[k];
          first[kept] = first[k];
          second[kept++] = second[k];
        }
      }
      count = kept;
    }
  }
}
