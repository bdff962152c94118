package org.cfmatrix.projection;

import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;

/** The coefficients of f(A) q_0 in a Krylov basis, with the parts of their error. */
public final class ProjectedSolution {
  public final Coefficients weights;
  public final double logScale;
  public final int degree;

  /** The largest |f| at the Ritz values. */
  final double gain;

  /** The error that more steps would not remove: that of the fraction and of rounding. */
  final double floor;

  /** The error that more steps would remove. */
  final double truncation;

  ProjectedSolution(
      Coefficients weights,
      double logScale,
      int degree,
      double gain,
      double floor,
      double truncation) {
    this.weights = weights;
    this.logScale = logScale;
    this.degree = degree;
    this.gain = gain;
    this.floor = floor;
    this.truncation = truncation;
  }

  public double error() {
    return Scalars.abs(floor, truncation);
  }

  /** How many times too large the truncation is; at 1 or below, more steps are of no use. */
  double excess(double allowedError) {
    double room = floor < allowedError ? (allowedError - floor) * 0.7 : 0;
    double excess = truncation == 0 ? 0 : truncation / Math.max(room, floor / 2);
    return Double.isNaN(excess) || !Double.isFinite(floor) ? Double.POSITIVE_INFINITY : excess;
  }
}
