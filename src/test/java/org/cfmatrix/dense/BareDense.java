package org.cfmatrix.dense;

import java.util.Arrays;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;

/** The benchmark's floor for small matrices: the library's kernels, with no check or estimate. */
public final class BareDense {
  private static final Threads THREADS = new Threads(1);

  private BareDense() {}

  /** Sixteen terms of Taylor's series in six products, and squarings. */
  public static double[] exp(double[] re, double[] im) {
    DenseMatrix a = matrix(re, im);
    int squarings = Math.max(0, Math.getExponent(a.oneNorm()) + 1);
    DenseMatrix[] powers = new DenseMatrix[5];
    powers[1] = a.times(Math.scalb(1.0, -squarings));
    for (int k = 2; k < powers.length; k++) {
      powers[k] = powers[k - 1].times(powers[1], THREADS);
    }
    DenseMatrix sum = powers[4].times(1 / Scalars.factorial(16));
    for (int start = 12; start >= 0; start -= 4) {
      for (int k = 1; k < 4; k++) {
        sum.add(1 / Scalars.factorial(start + k), powers[k]);
      }
      sum.addToDiagonal(1 / Scalars.factorial(start));
      sum = start > 0 ? sum.times(powers[4], THREADS) : sum;
    }
    for (int i = 0; i < squarings; i++) {
      sum = sum.times(sum, THREADS);
    }
    return stacked(sum);
  }

  /** From the eigenvectors of a real symmetric matrix, whose rounding is left as it is. */
  public static double[] log(double[] re) {
    DenseMatrix a = matrix(re, null);
    Tridiagonalization reduction = new Tridiagonalization(a);
    TridiagonalEigen eigen =
        new TridiagonalEigen(reduction.diagonal, reduction.offDiagonal, a.size());
    DenseMatrix vectors = reduction.unitary(THREADS);
    eigen.rotate(vectors.columns, THREADS);
    DenseMatrix inverse = vectors.adjoint();
    for (int j = 0; j < a.size(); j++) {
      vectors.column(j).scale(Math.log(eigen.values[j]));
    }
    return stacked(vectors.times(inverse, THREADS));
  }

  private static DenseMatrix matrix(double[] re, double[] im) {
    int n = (int) Math.sqrt(re.length);
    return DenseMatrix.ofColumns(
        n,
        j ->
            Vec.wrap(
                Arrays.copyOfRange(re, j * n, j * n + n),
                im == null ? null : Arrays.copyOfRange(im, j * n, j * n + n)));
  }

  private static double[] stacked(DenseMatrix a) {
    int n = a.size();
    double[] entries = new double[(a.isComplex() ? 2 : 1) * n * n];
    for (int k = 0; k < entries.length / n; k++) {
      System.arraycopy(a.column(k % n).part(k / n), 0, entries, k * n, n);
    }
    return entries;
  }
}
