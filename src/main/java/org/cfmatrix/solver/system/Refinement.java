package org.cfmatrix.solver.system;

import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;

/**
 * Turns a solver for the CF system into one for r(A) v with a known error. A small residual proves
 * little, least of all a preconditioned one. So the true residual is computed; for a normal matrix
 * it bounds the error, and where that does not suffice it is solved for, which measures the error.
 */
public final class Refinement implements FractionSolver {
  private static final int MOST_PASSES = 12;

  /** A correction is this accurate before its size is believed. */
  private static final double MEASURING_REDUCTION = 1e-3;

  /** The first pass changes the result by all of it, which measures no error. */
  private static final double UNMEASURED = 1e300;

  private final CfSystem system;
  private final BlockSolver solver;
  private final double errorPerResidual;

  public Refinement(CfSystem system, BlockSolver solver) {
    this.system = system;
    this.solver = solver;
    errorPerResidual = system.errorPerResidual();
  }

  @Override
  public Solution solve(Vec v, double tolerance, Run run) {
    Vec[] x = system.newBlocks(v);
    Vec[] residual = system.residual(v, null, run);
    double start = CfSystem.norm(residual);
    double size = start;
    double reduction = Math.max(tolerance / 10, 1e-14);
    double change = Double.POSITIVE_INFINITY;
    for (int pass = 1; size > 0; pass++) {
      Vec[] correction = system.newBlocks(v);
      double share = size / start;
      for (Vec block : residual) {
        block.scale(1 / size);
      }
      boolean reached =
          solver.solve(residual, correction, reduction, run, r -> run.record(share * r));
      if (!Double.isFinite(CfSystem.norm(correction))) {
        return result(x, Double.POSITIVE_INFINITY, Obstacle.STAGNATION);
      }
      for (int j = 0; j < x.length; j++) {
        x[j].add(size, 0, correction[j]);
      }
      double previousChange = change;
      change = size * system.output(correction).norm();
      residual = system.residual(v, x, run);
      size = CfSystem.norm(residual);
      double goal = tolerance * system.output(x).norm();
      double bound = errorPerResidual * size;
      boolean proven = system.region().isNormal();
      if (!reached) {
        return result(x, proven ? bound : Math.max(10 * bound, change), run.reasonForFailure());
      }
      double measured = pass > 1 ? change : UNMEASURED;
      double error = proven ? Math.min(bound, measured) : measured;
      if (error <= goal || pass == MOST_PASSES || (pass > 2 && change > previousChange / 2)) {
        return result(x, error, Obstacle.ROUNDING);
      }
      if (run.isSpent()) {
        return result(
            x, Math.min(error, proven ? bound : Math.max(bound, change)), Obstacle.ITERATIONS);
      }
      reduction = MEASURING_REDUCTION;
    }
    return result(x, 0, Obstacle.ROUNDING);
  }

  private Solution result(Vec[] x, double error, Obstacle obstacle) {
    Coefficients output = system.pencil().output();
    double terms = 0;
    for (int j = 0; j < x.length; j++) {
      terms += Scalars.isZero(output.get(j)) ? 0 : output.get(j).abs() * x[j].norm();
    }
    return system.solution(system.output(x), error + 4 * Scalars.EPSILON * terms, obstacle);
  }
}
