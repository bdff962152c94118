package org.cfmatrix.dense;

import org.cfmatrix.runtime.Threads;

/** A square matrix of unevaluated sums of two doubles. {@link SplitProduct} multiplies them. */
public final class DoubleDoubleMatrix {
  /** The nearest doubles. */
  public final DenseMatrix high;

  private final DenseMatrix low;

  private DoubleDoubleMatrix(DenseMatrix high, DenseMatrix low) {
    this.high = high;
    this.low = low;
  }

  /** Shares the arrays. */
  public static DoubleDoubleMatrix of(DenseMatrix a) {
    return new DoubleDoubleMatrix(a, DenseMatrix.zeros(a.size(), a.isComplex()));
  }

  public static DoubleDoubleMatrix zeros(int size, boolean complex) {
    return of(DenseMatrix.zeros(size, complex));
  }

  /** Returns a b with twice the digits in each entry. Zeros of a cost nothing. */
  static DoubleDoubleMatrix product(DenseMatrix a, DenseMatrix b, Threads threads) {
    DoubleDoubleMatrix rowsOfB = of(b.adjoint());
    DenseMatrix rowsOfA = a.adjoint();
    DoubleDoubleVec[] rows = new DoubleDoubleVec[a.size()];
    a.forColumns(
        threads,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            rows[i] = rowsOfB.times(DoubleDoubleVec.of(rowsOfA.columns[i]));
          }
        });
    return new DoubleDoubleMatrix(
        DenseMatrix.ofColumns(rows.length, i -> rows[i].high).adjoint(),
        DenseMatrix.ofColumns(rows.length, i -> rows[i].low).adjoint());
  }

  /** The column itself, not a copy. */
  DoubleDoubleVec column(int j) {
    return new DoubleDoubleVec(high.columns[j], low.columns[j]);
  }

  public DoubleDoubleMatrix copy() {
    return new DoubleDoubleMatrix(high.copy(), low.copy());
  }

  /** See {@link DenseMatrix#submatrix}. */
  public DoubleDoubleMatrix submatrix(int[] rows, int[] columns) {
    return new DoubleDoubleMatrix(high.submatrix(rows, columns), low.submatrix(rows, columns));
  }

  public DoubleDoubleMatrix conjugate() {
    DoubleDoubleMatrix copy = copy();
    return new DoubleDoubleMatrix(copy.high.conjugate(), copy.low.conjugate());
  }

  /** Adds (a + aLow) x, or i times that. Returns this matrix, or a complex one on its arrays. */
  public DoubleDoubleMatrix add(
      double a, double aLow, boolean imaginary, DoubleDoubleMatrix x, Threads threads) {
    if (a == 0) {
      return this;
    }
    boolean complex = imaginary || high.isComplex() || x.high.isComplex();
    DoubleDoubleMatrix sum = new DoubleDoubleMatrix(high.as(complex), low.as(complex));
    high.forColumns(
        threads,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            sum.column(j).add(a, aLow, imaginary, x.column(j));
          }
        });
    return sum;
  }

  /** Adds a + aLow to the entry (j, j). */
  public void addToDiagonal(int j, double a, double aLow) {
    double[] sum = {high.columns[j].re()[j]};
    double[] sumLow = {low.columns[j].re()[j]};
    DoubleDoubleKernels.add(1, 0, new double[] {a}, new double[] {aLow}, sum, sumLow);
    high.columns[j].re()[j] = sum[0];
    low.columns[j].re()[j] = sumLow[0];
  }

  /** Multiplies each row by its own power of two, or by zero, and returns this matrix. */
  public DoubleDoubleMatrix scaleRows(double[] factors) {
    for (int j = 0; j < factors.length; j++) {
      column(j).scale(factors);
    }
    return this;
  }

  /** Zeros of x cost nothing. */
  public DoubleDoubleVec times(DoubleDoubleVec x) {
    DoubleDoubleVec y = DoubleDoubleVec.zeros(high.size(), high.isComplex() || x.high.isComplex());
    for (int j = 0; j < high.size(); j++) {
      for (int p = 0; p < x.high.partCount(); p++) {
        y.add(x.high.part(p)[j], x.low.part(p)[j], p == 1, column(j));
      }
    }
    return y;
  }
}
