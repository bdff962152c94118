package org.cfmatrix.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;

/** Some places in a square matrix. A vector with an entry for each holds a sparse result. */
public final class Places {
  /** Not to be changed. */
  public final int[] rows;

  public final int[] columns;

  private Places(int[] rows, int[] columns) {
    this.rows = rows;
    this.columns = columns;
  }

  public static Places diagonal(int size) {
    int[] all = IntStream.range(0, size).toArray();
    return new Places(all, all);
  }

  /** Those of the stored entries of a matrix, column after column. */
  public static Places of(Compressed byRows) {
    Compressed a = byRows.transpose();
    int[] columns = new int[a.entries()];
    for (int j = 0; j < a.size; j++) {
      Arrays.fill(columns, a.starts[j], a.starts[j + 1], j);
    }
    return new Places(a.indices, columns);
  }

  public int count() {
    return rows.length;
  }

  /** The mirrored places, in the same order. */
  public Places transpose() {
    return new Places(columns, rows);
  }

  /**
   * The entries of inv(S) B at these places.
   *
   * @param inverse entry (j, i) of inv(S) for each entry (i, j) that the pattern stores
   * @param b by columns
   */
  public Vec ofProduct(Vec inverse, Compressed pattern, Compressed b) {
    Vec product = Vec.zeros(count(), inverse.isComplex() || b.im != null);
    for (int e = 0; e < count(); e++) {
      for (int at = b.starts[columns[e]]; at < b.starts[columns[e] + 1]; at++) {
        int place = pattern.placeOf(b.indices[at], rows[e]);
        double re = inverse.re()[place];
        double im = inverse.isComplex() ? inverse.part(1)[place] : 0;
        product.re()[e] += re * b.re[at] - im * b.imaginary(at);
        if (product.isComplex()) {
          product.part(1)[e] += re * b.imaginary(at) + im * b.re[at];
        }
      }
    }
    return product;
  }

  /** Zeros at the places that {@link #ofProduct} needs, and that the pattern lacks. */
  public Compressed missingFrom(Compressed pattern, Compressed b) {
    Triplets missing = new Triplets(b.size);
    for (int e = 0; e < count(); e++) {
      for (int at = b.starts[columns[e]]; at < b.starts[columns[e] + 1]; at++) {
        if (pattern.placeOf(b.indices[at], rows[e]) < 0) {
          missing.add(b.indices[at], rows[e], Complex.ZERO);
        }
      }
    }
    return missing.build();
  }
}
