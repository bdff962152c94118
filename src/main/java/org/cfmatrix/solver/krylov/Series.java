package org.cfmatrix.solver.krylov;

import org.cfmatrix.fraction.Coefficients;

/**
 * The CF system projected on the polynomials of an {@link Ellipse}: the weights of its solution,
 * which are known before the first product. Errors are for basis vectors of norm 1 at most.
 */
interface Series {
  Coefficients weights();

  /** Bounds the error of the first so many terms. */
  double truncation(int terms);

  /** The fewest terms with at most this truncation, or with no more than rounding leaves. */
  int termsFor(double error);

  /** The error that more terms would not remove, for a result of this norm. */
  double floor(double norm);

  /** The largest |f| on the ellipse. */
  double gain();

  /** All values are those of f / exp(logScale). */
  double logScale();

  /** The length of the fraction. */
  int degree();
}
