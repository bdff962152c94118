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

  /** Adds x y.' at these places. A real sum takes the real part. */
  public void addOuter(Vec x, Vec y, Vec sum, int from, int to) {
    for (int p = 0; p < x.partCount(); p++) {
      for (int q = 0; q < y.partCount(); q++) {
        if ((p ^ q) < sum.partCount()) {
          addOuter(p + q == 2 ? -1 : 1, x.part(p), y.part(q), sum.part(p ^ q), from, to);
        }
      }
    }
  }

  private void addOuter(double sign, double[] x, double[] y, double[] sum, int from, int to) {
    for (int e = from; e < to; e++) {
      sum[e] += sign * x[rows[e]] * y[columns[e]];
    }
  }

  /** The entries of x y' for each part of the two vectors, and zeros between the parts. */
  public Vec ofOuter(Vec x, Vec y, Parts parts) {
    Vec entries = Vec.zeros(count(), x.isComplex() || y.isComplex());
    addOuter(x, y.conjugate(), entries, 0, count());
    entries.scale(
        IntStream.range(0, count())
            .mapToDouble(e -> parts.partOf[rows[e]] == parts.partOf[columns[e]] ? 1 : 0)
            .toArray());
    return entries;
  }

  /** The most places in one row or one column. */
  public int mostInLine(int size) {
    int[][] counts = new int[2][size];
    int most = 0;
    for (int e = 0; e < count(); e++) {
      most = Math.max(most, Math.max(++counts[0][rows[e]], ++counts[1][columns[e]]));
    }
    return most;
  }

  /** A bound on the norm of x y.' at places with at most so many in a line, for an x of norm 1. */
  public static double reachOf(Vec y, int mostInLine) {
    return Math.min(y.norm(), Math.sqrt((double) y.partCount() * mostInLine) * y.largest());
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
