package org.cfmatrix.dense;

import java.util.Arrays;
import org.cfmatrix.runtime.Threads;

/**
 * The eigendecomposition of a dense Hermitian matrix, with a measure of what rounding has left: A =
 * Q (diag(values) + G) inv(Q), where Q is unitary and G is zero but for rounding.
 */
public final class HermitianEigen {
  /** Sums of products of two numbers with so many bits are exact up to this size. */
  private static final int LEADING_BITS = 20;

  public static final int LARGEST = 2048;

  /** In ascending order. */
  public final double[] values;

  /** Q. */
  public final DenseMatrix vectors;

  /** G, to about five digits. */
  public final DenseMatrix remainder;

  /** inv(Q), from one step of Newton's iteration that starts at Q'. */
  public final DenseMatrix inverse;

  /** For a matrix whose norm is far from overflow and underflow. */
  public HermitianEigen(DenseMatrix a, Threads threads) {
    int size = a.size();
    Tridiagonalization reduction = new Tridiagonalization(a);
    TridiagonalEigen eigen = new TridiagonalEigen(reduction.diagonal, reduction.offDiagonal, size);
    DenseMatrix unsorted = reduction.unitary(threads);
    eigen.rotate(unsorted.columns, threads);
    Integer[] order = new Integer[size];
    Arrays.setAll(order, j -> j);
    Arrays.sort(order, (i, j) -> Double.compare(eigen.values[i], eigen.values[j]));
    values = Arrays.stream(order).mapToDouble(j -> eigen.values[j]).toArray();
    vectors = DenseMatrix.ofColumns(size, j -> unsorted.columns[order[j]]);
    DenseMatrix adjoint = vectors.adjoint();
    DenseMatrix defect = adjoint.times(vectors, threads).times(-1).addToDiagonal(1);
    inverse = defect.times(adjoint, threads).add(1, adjoint);
    remainder = adjoint.times(residual(a, threads), threads);
  }

  /**
   * Returns A Q - Q diag(values). Each factor is split into its leading bits, whose products and
   * their sums are exact, and a rest whose rounding is a million times below the residual.
   */
  private DenseMatrix residual(DenseMatrix a, Threads threads) {
    double largest = Arrays.stream(a.columns).mapToDouble(Vec::largest).max().orElse(0);
    int exponent = Math.getExponent(largest) + 1;
    DenseMatrix aHigh = leadingBits(a, exponent);
    DenseMatrix qHigh = leadingBits(vectors, 0);
    DenseMatrix qLow = vectors.copy().add(-1, qHigh);
    DenseMatrix exact = aHigh.times(qHigh, threads);
    DenseMatrix rest = aHigh.times(qLow, threads);
    rest.addProduct(a.copy().add(-1, aHigh), vectors, threads);
    for (int j = 0; j < values.length; j++) {
      double high = leadingBits(values[j], exponent);
      exact.columns[j].add(-high, 0, qHigh.columns[j]);
      rest.columns[j].add(-high, 0, qLow.columns[j]);
      rest.columns[j].add(high - values[j], 0, vectors.columns[j]);
    }
    return exact.add(1, rest);
  }

  private static DenseMatrix leadingBits(DenseMatrix a, int exponent) {
    DenseMatrix high = a.copy();
    double unit = Math.scalb(1.0, exponent - LEADING_BITS);
    for (Vec column : high.columns) {
      for (int p = 0; p < column.partCount(); p++) {
        double[] part = column.part(p);
        for (int i = 0; i < part.length; i++) {
          part[i] = unit * Math.rint(part[i] / unit);
        }
      }
    }
    return high;
  }

  private static double leadingBits(double x, int exponent) {
    double unit = Math.scalb(1.0, exponent - LEADING_BITS);
    return unit * Math.rint(x / unit);
  }
}
