package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** Some entries of A or of v, in any order. An entry of v has its row as its column. */
final class Entries implements Serializable {
  private static final long serialVersionUID = 1;

  final boolean ofVector;
  final long[] rows;
  final long[] columns;
  final double[] re;
  final double @Nullable [] im;

  /** The entries that have been added; the arrays may be longer. */
  int size;

  /** Why a row of the dataset was left out. */
  @Nullable String fault;

  Entries(boolean ofVector, int capacity, boolean complex) {
    this.ofVector = ofVector;
    rows = new long[capacity];
    columns = ofVector ? rows : new long[capacity];
    re = new double[capacity];
    im = complex ? new double[capacity] : null;
  }

  void add(long row, long column, double real, double imaginary) {
    rows[size] = row;
    columns[size] = column;
    re[size] = real;
    if (im != null) {
      im[size] = imaginary;
    }
    size++;
  }

  double imaginary(int at) {
    return im == null ? 0 : im[at];
  }

  boolean isComplex() {
    return Compressed.nullIfZero(im, size) != null;
  }

  /** A copy with the entries of the rows that pass, and no spare room. */
  Entries ofRows(LongPredicate wanted) {
    int count = (int) Arrays.stream(rows, 0, size).filter(wanted).count();
    Entries kept = new Entries(ofVector, count, im != null);
    for (int at = 0; at < size; at++) {
      if (wanted.test(rows[at])) {
        kept.add(rows[at], columns[at], re[at], imaginary(at));
      }
    }
    return kept;
  }
}
