package org.cfmatrix.solver.system;

import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;

/** Computes r(A) v for one fixed fraction. It may keep work space: one thread at a time. */
@FunctionalInterface
public interface FractionSolver {
  /**
   * Returns the best result, with its error against r(A) v; the fraction's own is the caller's.
   *
   * @param v is complex if the matrix is, is not zero, and has a norm near 1
   */
  Solution solve(Vec v, double tolerance, Run run);
}
