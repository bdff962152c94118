package org.cfmatrix.dense;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;

/** The eigenvalues of a dense matrix, and its eigenvectors as columns. Not to be changed. */
public final class Eigenpairs {
  public final List<Complex> values;
  public final DenseMatrix vectors;

  Eigenpairs(List<Complex> values, DenseMatrix vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  Eigenpairs(double[] values, DenseMatrix vectors) {
    this(Arrays.stream(values).mapToObj(Scalars::real).collect(Collectors.toList()), vectors);
  }

  /**
   * From the Schur form, with vectors of norm 1. Imaginary parts up to the given one are dropped.
   */
  public static Eigenpairs of(DenseMatrix a, double negligible) {
    Schur schur = new Schur(SmallMatrix.of(a));
    double leastGap = Scalars.EPSILON * schur.triangle.norm();
    List<Complex> values = schur.eigenvalues();
    values.replaceAll(z -> realWithin(z, negligible));
    DenseMatrix vectors =
        DenseMatrix.ofColumns(
            a.size(),
            j -> {
              Interruption.check();
              Coefficients x = schur.outOf(schur.eigenvector(j, leastGap));
              return Vec.wrap(x.re, x.im);
            });
    return new Eigenpairs(values, vectors).normalized();
  }

  /** A function of real numbers must not see an imaginary part that is only rounding. */
  static Complex realWithin(Complex z, double negligible) {
    return Math.abs(z.getImaginary()) <= negligible ? Scalars.real(z.getReal()) : z;
  }

  Eigenpairs normalized() {
    for (Vec column : vectors.columns) {
      column.scale(1 / column.norm());
    }
    return this;
  }
}
