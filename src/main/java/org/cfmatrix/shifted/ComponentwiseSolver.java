package org.cfmatrix.shifted;

import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Work;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a shifted matrix so that small entries of the solution are as accurate as the entries
 * of the matrix allow. Diagonal pivots keep a triangular structure and do not depend on the scales
 * of rows and columns; every solve is refined. If that does not converge, it pivots by size.
 */
public final class ComponentwiseSolver implements ShiftedSolver {
  private static final int MOST_REFINEMENTS = 6;

  /** After a correction this small, the error is about its square. */
  private static final double CONVERGED = 1e-8;

  private final ShiftedMatrix matrix;
  private ShiftedSolver factors;
  private boolean pivoted;
  private double error;

  private ComponentwiseSolver(ShiftedMatrix matrix, ShiftedSolver factors) {
    this.matrix = matrix;
    this.factors = factors;
  }

  /** Returns null if the matrix is exactly singular. */
  public static @Nullable ComponentwiseSolver of(ShiftedMatrix matrix, Work work) {
    ShiftedSolver factors = FactoredSolver.withDiagonalPivots(matrix, work);
    return factors == null ? null : new ComponentwiseSolver(matrix, factors);
  }

  @Override
  public boolean solve(Vec b, Vec x, double reduction, Work work) {
    factors.solve(b, x, 0, work);
    error = Refinement.run(MOST_REFINEMENTS, CONVERGED, () -> correct(b, x, work));
    if (error <= CONVERGED) {
      error *= Math.sqrt(error);
    } else if (!pivoted) {
      pivoted = true;
      ShiftedSolver other = FactoredSolver.of(matrix, work);
      factors = other == null ? factors : other;
      return solve(b, x, reduction, work);
    }
    return error <= CONVERGED;
  }

  private double correct(Vec b, Vec x, Work work) {
    return Refinement.correct(matrix, factors, b, x, work);
  }

  /** Of the latest solve. */
  @Override
  public double noise() {
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }
}
