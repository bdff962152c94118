package org.cfmatrix.solver.krylov;

import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;

/**
 * Samples a basis whose ellipse is only a guess, for how large it gets and whether it still pays.
 */
final class Lookout {
  /** A sample costs about as much as a step. */
  private static final int STRIDE = 16;

  /** Vectors that outgrow the first by this factor show that the ellipse misses the spectrum. */
  private static final double MOST_GROWTH = 100;

  /** Steps that change this share of what the first did, or of the vector, have settled. */
  private static final double SHARE_OF_FIRST_CHANGE = 1e-3;

  private static final double SHARE_OF_VECTOR = 1e-6;

  private final double startNorm;
  private final Team team;
  private double growth = 1;
  private double settledChange = Double.NaN;

  Lookout(double startNorm, Team team) {
    this.startNorm = startNorm;
    this.team = team;
  }

  /** The largest norm that was seen, over that of the first vector. */
  double growth() {
    return growth;
  }

  /**
   * Whether to go on after this step. A basis that settles early shows a gap in the spectrum, from
   * which Arnoldi's process gains and a fixed series cannot.
   */
  boolean approves(int step, int lastStep, Vec before, Vec latest) {
    if (step % STRIDE != 0 && step != STRIDE / 4 && step != lastStep) {
      return true;
    }
    Team.Reduction products =
        (from, to, sums) -> {
          sums[0] = before.dotRe(before, from, to);
          sums[1] = latest.dotRe(latest, from, to);
          sums[2] = before.dotRe(latest, from, to);
        };
    double[] dots = team.reduce(latest.size(), 3, products);
    growth = Math.max(growth, Math.sqrt(Math.max(dots[0], dots[1])) / startNorm);
    double change = Math.sqrt(Math.abs(dots[0] + dots[1] - 2 * dots[2])) / startNorm;
    if (Double.isNaN(settledChange)) {
      settledChange = Math.max(SHARE_OF_FIRST_CHANGE * change, SHARE_OF_VECTOR);
    }
    return growth <= MOST_GROWTH && (change > settledChange || 4 * step > lastStep);
  }
}
