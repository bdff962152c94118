package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Duplicates;
import org.jspecify.annotations.Nullable;

/** Compressed rows with a label for each row and column, in a form that Spark can store. */
final class LabelledRows implements Serializable {
  private static final long serialVersionUID = 1;

  final long[] labels;
  final int[] starts;
  final int[] indices;
  final double[] re;
  final double @Nullable [] im;

  /** The rows are yet to be filled. */
  LabelledRows(long[] labels, long entries, boolean complex) {
    this.labels = labels;
    starts = new int[labels.length + 1];
    indices = new int[Math.toIntExact(entries)];
    re = new double[indices.length];
    im = complex ? new double[indices.length] : null;
  }

  /** Shares the arrays, and is complex if the other is, even where these rows are real. */
  LabelledRows(LabelledRows like, Compressed rows) {
    labels = like.labels;
    starts = rows.starts;
    indices = rows.indices;
    re = rows.re;
    im = rows.im == null && like.im != null ? new double[re.length] : rows.im;
  }

  /**
   * Adds up duplicates and drops zeros. The sums do not depend on the order of the entries, so a
   * block that is built again after a failure has the same bits.
   */
  static LabelledRows assemble(LabelIndex index, List<Entries> pieces, boolean complex) {
    long total = pieces.stream().mapToLong(piece -> piece.size).sum();
    LabelledRows a = new LabelledRows(index.labels, total, complex);
    for (Entries piece : pieces) {
      for (int at = 0; at < piece.size; at++) {
        a.starts[index.indexOf(piece.rows[at]) + 1]++;
      }
    }
    for (int i = 0; i < a.labels.length; i++) {
      a.starts[i + 1] += a.starts[i];
    }
    int[] next = a.starts.clone();
    for (Entries piece : pieces) {
      for (int at = 0; at < piece.size; at++) {
        int to = next[index.indexOf(piece.rows[at])]++;
        a.set(to, index.indexOf(piece.columns[at]), piece.re[at], piece.imaginary(at));
      }
    }
    for (int i = 0, from = 0; i < a.labels.length; from = next[i++]) {
      a.sort(from, next[i]);
      a.starts[i + 1] = a.merge(from, next[i], a.starts[i]);
    }
    return a;
  }

  void set(int at, int column, double real, double imaginary) {
    indices[at] = column;
    re[at] = real;
    if (im != null) {
      im[at] = imaginary;
    }
  }

  double imaginary(int at) {
    return im == null ? 0 : im[at];
  }

  int length(int row) {
    return starts[row + 1] - starts[row];
  }

  Compressed compressed() {
    return new Compressed(labels.length, starts, indices, re, im);
  }

  private void sort(int from, int to) {
    int ascending = from + 1;
    while (ascending < to && indices[ascending - 1] <= indices[ascending]) {
      ascending++;
    }
    if (ascending >= to) {
      return;
    }
    long[] keys = new long[to - from];
    Arrays.setAll(keys, k -> (long) indices[from + k] << 32 | k);
    Arrays.sort(keys);
    double[] oldRe = Arrays.copyOfRange(re, from, to);
    double[] oldIm = im == null ? null : Arrays.copyOfRange(im, from, to);
    for (int k = 0; k < keys.length; k++) {
      int old = (int) keys[k];
      set(from + k, (int) (keys[k] >>> 32), oldRe[old], oldIm == null ? 0 : oldIm[old]);
    }
  }

  /** Moves a sorted row down to the target, and returns its new end. */
  private int merge(int from, int to, int target) {
    int end = target;
    for (int first = from; first < to; ) {
      int last = first + 1;
      while (last < to && indices[last] == indices[first]) {
        last++;
      }
      double real = Duplicates.sum(re, first, last);
      double imaginary = im == null ? 0 : Duplicates.sum(im, first, last);
      if (real != 0 || imaginary != 0) {
        set(end++, indices[first], real, imaginary);
      }
      first = last;
    }
    return end;
  }
}
