package org.cfmatrix.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Scalars;

/** The eigenvalues of a dense matrix, without its eigenvectors. */
public final class DenseEigenvalues {
  private DenseEigenvalues() {}

  /** For a matrix whose norm is near 1. */
  public static List<Complex> of(DenseMatrix a, boolean hermitian) {
    int size = a.size();
    if (hermitian) {
      Tridiagonalization reduction = new Tridiagonalization(a);
      List<Complex> values = new ArrayList<>();
      Arrays.stream(new TridiagonalEigen(reduction.diagonal, reduction.offDiagonal, size).values)
          .forEach(x -> values.add(Scalars.real(x)));
      return values;
    }
    List<Complex> found = Schur.eigenvaluesOf(SmallMatrix.of(a));
    List<Complex> values = new ArrayList<>(found);
    if (!a.isComplex()) {
      // The eigenvalues of a real matrix are real unless they come in pairs.
      values.replaceAll(z -> hasConjugate(z, found) ? z : Scalars.real(z.getReal()));
    }
    return values;
  }

  private static boolean hasConjugate(Complex z, List<Complex> values) {
    double height = Math.abs(z.getImaginary());
    return height > 1e-6
        || values.stream().anyMatch(other -> Scalars.distance(z.conj(), other) < height);
  }
}
