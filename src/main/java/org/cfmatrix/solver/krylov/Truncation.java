package org.cfmatrix.solver.krylov;

import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.fraction.Scalars;

/**
 * The bounds on the error that more Arnoldi steps would remove. They are proven for normal matrices
 * only, so each is held against the error that the one before it turns out to have had.
 */
final class Truncation {
  private double bound = Double.POSITIVE_INFINITY;
  private double optimism = 1;
  private double change = 1;
  private Coefficients weights = new Coefficients(0);
  private double logScale;

  /** Takes the bound for new weights, in their scale. Changes below the noise prove nothing. */
  void update(double newBound, Coefficients newWeights, double newLogScale, double noise) {
    if (bound < 0.1 * weights.norm()) {
      double rescale = Math.exp(logScale - newLogScale);
      Coefficients before = weights.times(Scalars.real(rescale)).resized(newWeights.size());
      double distance = newWeights.distance(before);
      double excess = (distance - noise) / (rescale * bound);
      optimism = excess > 1 ? Math.max(Math.sqrt(optimism), excess) : Math.sqrt(optimism);
      change = distance / newWeights.norm();
    }
    bound = newBound;
    weights = newWeights;
    logScale = newLogScale;
  }

  double bound() {
    return bound;
  }

  /** The factor by which the bound is taken to be too low. */
  double optimism() {
    return optimism;
  }

  /** The relative change of the weights between the last two bounds. */
  double change() {
    return change;
  }
}
