package org.cfmatrix.solver.system;

import java.util.function.DoubleConsumer;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Run;

/** Solves the CF system roughly, for any right-hand side. {@link Refinement} judges the result. */
public interface BlockSolver {
  /**
   * Solves T x = b, counting its iterations in the run and stopping when that is spent.
   *
   * @param b the blocks of the right-hand side, with norm 1; not to be changed
   * @param x zeros, to be overwritten with the best solution found
   * @param reduction the relative residual to reach
   * @param history takes the relative residual after each iteration
   * @return whether the reduction was reached, or as nearly as rounding allows
   */
  boolean solve(Vec[] b, Vec[] x, double reduction, Run run, DoubleConsumer history);
}
