package org.cfmatrix.linalg.multigrid;

/** Counts the iterations of a solve, and may end it. */
@FunctionalInterface
public interface Budget {
  /** Counts one iteration, and returns whether there may be another. */
  boolean spend();
}
