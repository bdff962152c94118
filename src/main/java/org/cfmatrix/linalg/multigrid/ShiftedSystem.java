package org.cfmatrix.linalg.multigrid;

import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;

/**
 * Solves with S = K + shift M, for one real shift at a time, by {@link ConjugateGradients} with a
 * multigrid cycle B. Errors are in the energy norm, the root of e' S e. It holds the work space of
 * one call.
 */
public final class ShiftedSystem {
  private static final int MOST_PASSES = 5;

  private final MatrixPair pair;
  private final Stage top;
  private final ShiftedMatrix matrix;
  private final Reordering reordering;
  private final ConjugateGradients iteration;

  /** Work space for real or for complex vectors; they are complex if the matrices are. */
  public ShiftedSystem(Hierarchy hierarchy, boolean complex, Team team, Budget budget) {
    pair = hierarchy.pair;
    Heap.require(
        (complex ? 180.0 : 100.0) * pair.size() + hierarchy.bytes() / 4, "The multigrid iteration");
    top = new Stage(hierarchy, 0, team);
    matrix = new ShiftedMatrix(hierarchy, complex, team);
    reordering = new Reordering(hierarchy, team);
    iteration = new ConjugateGradients(top, matrix, reordering, complex, team, budget);
  }

  /** Sets the shift. Returns false if S is plainly not positive definite. */
  public boolean shiftBy(double shift) {
    iteration.shiftBy(shift);
    return !isIndefinite();
  }

  /** Whether S has turned out not to be positive definite. */
  public boolean isIndefinite() {
    return iteration.isIndefinite();
  }

  /** The least eigenvalue of B S that the solves with this shift have seen. */
  public double quality() {
    return iteration.quality();
  }

  /** Sets x = B b, which is a fixed linear map. */
  public void cycle(Vec b, Vec x) {
    for (int p = 0; p < b.partCount(); p++) {
      reordering.toLevel(b.part(p), top.b);
      top.cycle();
      reordering.fromLevel(top.x, x.part(p));
    }
  }

  /**
   * Solves S x = b and checks the true residual.
   *
   * @param relative the error to reach, as a share of the energy norm of x
   * @param absolute an error that is small enough in any case
   * @param lowest an estimate of the least eigenvalue of inv(M) S
   * @return a bound on the energy norm of the error; infinite if the iteration failed
   */
  public double solve(Vec b, Vec x, double relative, double absolute, double lowest) {
    double energyPerResidual = Math.sqrt(pair.inverseMassNorm() / lowest);
    iteration.start(b);
    double previousDrift = Double.POSITIVE_INFINITY;
    for (int pass = 1; ; pass++) {
      double error = iteration.iterate(relative, absolute);
      reordering.fromLevel(iteration.solution(), x);
      if (Double.isInfinite(error)) {
        return error;
      }
      double goal = iteration.goal(relative, absolute);
      double blur = Math.ulp(1.0) * pair.matrix().enclosure().radius() * x.norm();
      Vec product =
          energyPerResidual * blur > goal / 4 ? matrix.timesAccurately(x) : matrix.times(x);
      double drift =
          energyPerResidual * reordering.replaceByDifference(iteration.residual(), b, product);
      if (drift <= goal / 2) {
        return error + drift;
      }
      // Rounding leaves a rough residual, which a cycle shows to be harmless, or else removes.
      double verified = iteration.error();
      if (verified <= 1.5 * goal || pass == MOST_PASSES || verified > previousDrift / 2) {
        return verified;
      }
      previousDrift = verified;
    }
  }

  /** Sets x to about inv(S) b, as well as the recurrence can tell; returns whether it got there. */
  public boolean approximate(Vec b, Vec x, double relative) {
    iteration.start(b);
    double error = iteration.iterate(relative, 0);
    reordering.fromLevel(iteration.solution(), x);
    return Double.isFinite(error);
  }
}
