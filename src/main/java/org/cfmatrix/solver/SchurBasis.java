package org.cfmatrix.solver;

import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.linalg.Kernels;
import org.cfmatrix.linalg.Schur;
import org.cfmatrix.linalg.SmallMatrix;

/** Takes short vectors to and from the basis U of a Schur form, which keeps the adjoint of U. */
public final class SchurBasis {
  private SchurBasis() {}

  /** Row i of a matrix, sharing its arrays. */
  public static Coefficients row(SmallMatrix matrix, int i) {
    return new Coefficients(matrix.re[i], matrix.im[i]);
  }

  /** Returns U' e_1. */
  public static Coefficients firstUnitVector(Schur schur) {
    SmallMatrix adjoint = schur.adjoint();
    Coefficients column = new Coefficients(adjoint.size());
    for (int i = 0; i < adjoint.size(); i++) {
      column.set(i, adjoint.get(i, 0));
    }
    return column;
  }

  /** Returns U' x. */
  public static Coefficients into(Schur schur, Coefficients x) {
    Coefficients rotated = new Coefficients(x.size());
    for (int i = 0; i < x.size(); i++) {
      rotated.set(i, row(schur.adjoint(), i).dot(x));
    }
    return rotated;
  }

  /** Returns U x. */
  public static Coefficients outOf(Schur schur, Coefficients x) {
    Coefficients conjugate = new Coefficients(x.size());
    for (int i = 0; i < x.size(); i++) {
      conjugate.add(x.re[i], -x.im[i], row(schur.adjoint(), i));
    }
    Kernels.scale(-1, conjugate.im, conjugate.im, 0, x.size());
    return conjugate;
  }
}
