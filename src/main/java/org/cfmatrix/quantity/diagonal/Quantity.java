package org.cfmatrix.quantity.diagonal;

import org.apache.commons.numbers.core.Sum;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;

/** What is wanted of the diagonal of f(A), and so what the tolerance is relative to. */
enum Quantity {
  DIAGONAL("diagonal"),

  /** Those at any {@link org.cfmatrix.sparse.Places}. */
  ENTRIES("entries"),
  TRACE("trace"),

  /** A trace whose error counts against 1 at least: it is then the determinant's relative error. */
  LOG_DETERMINANT("log-determinant");

  final String noun;

  Quantity(String noun) {
    this.noun = noun;
  }

  boolean isSum() {
    return this == TRACE || this == LOG_DETERMINANT;
  }

  /**
   * The quantity for the diagonal exp(logScale) d. The gain of a sum is the norm of its terms.
   *
   * @param error of the 2-norm of d
   * @param errorOfSum of the sum of d
   */
  Solution of(
      Vec d, double logScale, double error, double errorOfSum, int degree, Obstacle obstacle) {
    if (!isSum()) {
      return new Solution(d, logScale, error, 0, degree, obstacle);
    }
    Vec sum = Vec.zeros(1, d.isComplex());
    for (int p = 0; p < d.partCount(); p++) {
      sum.part(p)[0] = Sum.of(d.part(p)).getAsDouble();
    }
    double size = this == TRACE ? sum.norm() : Math.max(Math.abs(sum.re()[0]), Math.exp(-logScale));
    boolean cancels = obstacle == Obstacle.ROUNDING && sum.norm() < d.norm();
    return new Solution(
        sum,
        size,
        logScale,
        errorOfSum,
        d.norm(),
        degree,
        cancels ? Obstacle.CANCELLATION : obstacle);
  }
}
