package org.cfmatrix.route.polynomial;

import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;

/**
 * Samples the norms of a Faber basis, whose ellipse may be only a guess, and the change in a step.
 */
final class BasisMonitor {
  /** A sample costs about as much as a step. */
  private static final int STRIDE = 16;

  /** A change by this share of the vector counts as none, whatever the first change was. */
  private static final double SHARE_OF_VECTOR = 1e-6;

  private final double startNorm;
  private final Threads threads;

  /** The largest norm that was seen, over that of the first vector. */
  double growth = 1;

  private double settledChange = Double.NaN;

  BasisMonitor(double startNorm, Threads threads) {
    this.startNorm = startNorm;
    this.threads = threads;
  }

  /**
   * Whether to go on after this step. A basis that settles early shows a gap in the spectrum, from
   * which Arnoldi's process gains and a fixed series cannot.
   */
  boolean suits(int step, int lastStep, Vec before, Vec latest) {
    if (step % STRIDE != 0 && step != STRIDE / 4 && step != lastStep) {
      return true;
    }
    Threads.Reduction products =
        (from, to, sums) -> {
          sums[0] = before.dotRe(before, from, to);
          sums[1] = latest.dotRe(latest, from, to);
          sums[2] = before.dotRe(latest, from, to);
        };
    double[] dots = threads.reduce(latest.size(), 3, products);
    growth = Math.max(growth, Math.sqrt(Math.max(dots[0], dots[1])) / startNorm);
    double change = Math.sqrt(Math.abs(dots[0] + dots[1] - 2 * dots[2])) / startNorm;
    if (Double.isNaN(settledChange)) {
      settledChange = Math.max(Thresholds.SETTLED_CHANGE * change, SHARE_OF_VECTOR);
    }
    return growth <= Thresholds.MOST_BASIS_GROWTH
        && (change > settledChange || 4 * step > lastStep);
  }
}
