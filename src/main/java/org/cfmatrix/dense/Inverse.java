package org.cfmatrix.dense;

import java.util.Arrays;
import java.util.Collections;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.runtime.Threads;

/**
 * The inverse of a dense matrix, by Gauss-Jordan elimination with row pivoting. A panel of columns
 * is eliminated first and then applied to all others, so nearly all the work is a matrix product.
 */
public final class Inverse {
  private static final int PANEL = 2 * DenseMatrix.CHUNK;

  public final DenseMatrix matrix;
  private final Vec[] columns;
  private final int[] pivots;
  private double logOfDeterminant;

  /**
   * Inverts a copy of a.
   *
   * @throws ArithmeticException if a pivot is zero or not finite
   */
  public Inverse(DenseMatrix a, Threads threads) {
    matrix = a.copy();
    columns = matrix.columns;
    pivots = new int[columns.length];
    for (int start = 0; start < columns.length; start += PANEL) {
      eliminate(start, Math.min(columns.length, start + PANEL), threads);
    }
    for (int k = columns.length - 1; k >= 0; k--) {
      Collections.swap(Arrays.asList(columns), k, pivots[k]);
    }
  }

  /** The logarithm of |det a|. */
  public double logOfDeterminant() {
    return logOfDeterminant;
  }

  /**
   * The spectral radius of |inv(a)| |a|, by so many steps of the power method. Its inverse is about
   * the least relative change of the entries that makes a singular, whatever the scales of its rows
   * and columns.
   */
  public static double componentwiseCondition(DenseMatrix a, DenseMatrix inverse, int steps) {
    DenseMatrix first = a.moduli();
    DenseMatrix second = inverse.moduli();
    Vec x = Vec.zeros(a.size(), false);
    Arrays.fill(x.re(), 1);
    double growth = 0;
    for (int step = 0; step < steps; step++) {
      x = second.times(first.times(x));
      growth = x.largest();
      x.scale(1 / growth);
    }
    return growth;
  }

  private void eliminate(int start, int end, Threads threads) {
    for (int k = start; k < end; k++) {
      choosePivot(k);
      apply(k, k + 1, start, k, new ColumnUpdate());
      apply(k, k + 1, k + 1, end, new ColumnUpdate());
    }
    int[] lengths = ColumnUpdate.lengthsOf(Arrays.copyOfRange(columns, start, end));
    matrix.forColumns(
        threads,
        (from, to) -> {
          ColumnUpdate update = new ColumnUpdate(lengths);
          apply(start, end, from, Math.min(to, start), update);
          apply(start, end, Math.max(from, end), to, update);
        });
  }

  /** Replaces column k by that of the matrix which, after the swap, takes it to e_k. */
  private void choosePivot(int k) {
    Vec column = columns[k];
    int row = k;
    double largest = 0;
    for (int i = k; i < columns.length; i++) {
      if (column.modulus(i) > largest) {
        largest = column.modulus(i);
        row = i;
      }
    }
    if (largest == 0 || Double.isInfinite(largest)) {
      throw new ArithmeticException("Singular");
    }
    pivots[k] = row;
    logOfDeterminant += Math.log(largest);
    swap(column, k);
    Complex pivot = Complex.ofCartesian(column.re()[k], column.isComplex() ? column.part(1)[k] : 0);
    for (int p = 0; p < column.partCount(); p++) {
      column.part(p)[k] = p == 0 ? -1 : 0;
    }
    column.multiply(Complex.ONE.divide(pivot).negate());
  }

  /** Applies the steps from start to end to the columns in a range. */
  private void apply(int start, int end, int from, int to, ColumnUpdate update) {
    if (from >= to) {
      return;
    }
    Vec[] targets = Arrays.copyOfRange(columns, from, to);
    Vec[] weights = new Vec[targets.length];
    for (int j = 0; j < targets.length; j++) {
      for (int k = start; k < end; k++) {
        swap(targets[j], k);
      }
      weights[j] = Vec.zeros(end - start, targets[j].isComplex());
      for (int p = 0; p < targets[j].partCount(); p++) {
        System.arraycopy(targets[j].part(p), start, weights[j].part(p), 0, end - start);
        Arrays.fill(targets[j].part(p), start, end, 0);
      }
    }
    Vec[] sources = Arrays.copyOfRange(columns, start, end);
    update.add(sources, weights, targets, 0, targets.length);
  }

  private void swap(Vec column, int k) {
    for (int p = 0; p < column.partCount(); p++) {
      double[] part = column.part(p);
      double entry = part[k];
      part[k] = part[pivots[k]];
      part[pivots[k]] = entry;
    }
  }
}
