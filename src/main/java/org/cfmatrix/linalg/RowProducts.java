package org.cfmatrix.linalg;

/** Unchecked products of a range of compressed rows with a vector. */
final class RowProducts {
  private RowProducts() {}

  /** The row of a that belongs to y[from] is the given one. */
  static void real(Compressed a, int row, double[] x, double[] y, int from, int to) {
    int[] starts = a.starts;
    int[] indices = a.indices;
    double[] values = a.re;
    int at = starts[row];
    int toEnd = row + 1 - from;
    for (int i = from; i < to; i++) {
      double sum = 0;
      for (int end = starts[i + toEnd]; at < end; at++) {
        sum += values[at] * x[indices[at]];
      }
      y[i] = sum;
    }
  }

  static void realTimesComplex(Compressed a, Vec x, Vec y, int from, int to) {
    int[] starts = a.starts;
    int[] indices = a.indices;
    double[] values = a.re;
    double[] xRe = x.part(0);
    double[] xIm = x.part(1);
    double[] yRe = y.part(0);
    double[] yIm = y.part(1);
    int at = starts[from];
    for (int i = from; i < to; i++) {
      double sumRe = 0;
      double sumIm = 0;
      for (int end = starts[i + 1]; at < end; at++) {
        sumRe += values[at] * xRe[indices[at]];
        sumIm += values[at] * xIm[indices[at]];
      }
      yRe[i] = sumRe;
      yIm[i] = sumIm;
    }
  }

  static void complex(Compressed a, double[] im, Vec x, Vec y, int from, int to) {
    int[] starts = a.starts;
    int[] indices = a.indices;
    double[] re = a.re;
    double[] xRe = x.part(0);
    double[] xIm = x.part(1);
    double[] yRe = y.part(0);
    double[] yIm = y.part(1);
    int at = starts[from];
    for (int i = from; i < to; i++) {
      double sumRe = 0;
      double sumIm = 0;
      for (int end = starts[i + 1]; at < end; at++) {
        int j = indices[at];
        sumRe += re[at] * xRe[j] - im[at] * xIm[j];
        sumIm += re[at] * xIm[j] + im[at] * xRe[j];
      }
      yRe[i] = sumRe;
      yIm[i] = sumIm;
    }
  }
}
