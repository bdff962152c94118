package org.cfmatrix.sparse;

import org.cfmatrix.dense.Vec;

/** Unchecked products of a range of compressed rows with a vector. */
public final class RowProducts {
  /**
   * Longer rows get a compensated sum. In a plain one, many small and nearly equal terms, as at the
   * hub of a network, all round the same way, and do so again in every product.
   */
  public static final int LONGEST_PLAIN = 32;

  private RowProducts() {}

  static void real(Compressed a, double[] x, double[] y, int from, int to) {
    int[] starts = a.starts;
    int[] indices = a.indices;
    double[] values = a.re;
    int at = starts[from];
    for (int i = from; i < to; i++) {
      int end = starts[i + 1];
      double sum = 0;
      if (end - at > LONGEST_PLAIN) {
        sum = longSum(values, indices, x, at, end);
        at = end;
      }
      for (; at < end; at++) {
        sum += values[at] * x[indices[at]];
      }
      y[i] = sum;
    }
  }

  public static void complex(Compressed a, double[] im, Vec x, Vec y, int from, int to) {
    int[] starts = a.starts;
    int[] indices = a.indices;
    double[] re = a.re;
    double[] xRe = x.part(0);
    double[] xIm = x.part(1);
    double[] yRe = y.part(0);
    double[] yIm = y.part(1);
    int at = starts[from];
    for (int i = from; i < to; i++) {
      int end = starts[i + 1];
      double sumRe = 0;
      double sumIm = 0;
      if (end - at > LONGEST_PLAIN) {
        sumRe = longSum(re, indices, xRe, at, end) - longSum(im, indices, xIm, at, end);
        sumIm = longSum(re, indices, xIm, at, end) + longSum(im, indices, xRe, at, end);
        at = end;
      }
      for (; at < end; at++) {
        int j = indices[at];
        sumRe += re[at] * xRe[j] - im[at] * xIm[j];
        sumIm += re[at] * xIm[j] + im[at] * xRe[j];
      }
      yRe[i] = sumRe;
      yIm[i] = sumIm;
    }
  }

  /** Adds the terms four at a time, with Knuth's exact sum to keep what the total rounds away. */
  private static double longSum(double[] values, int[] indices, double[] x, int from, int to) {
    double high = 0;
    double low = 0;
    int at = from;
    for (; at < to - 3; at += 4) {
      double four =
          (values[at] * x[indices[at]] + values[at + 1] * x[indices[at + 1]])
              + (values[at + 2] * x[indices[at + 2]] + values[at + 3] * x[indices[at + 3]]);
      double total = high + four;
      double taken = total - high;
      low += (high - (total - taken)) + (four - taken);
      high = total;
    }
    for (; at < to; at++) {
      low += values[at] * x[indices[at]];
    }
    return high + low;
  }
}
