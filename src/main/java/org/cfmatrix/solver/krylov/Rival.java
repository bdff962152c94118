package org.cfmatrix.solver.krylov;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.linalg.Box;
import org.jspecify.annotations.Nullable;

/** Another solver, to which a Krylov solver gives way if that is predicted to finish sooner. */
@FunctionalInterface
public interface Rival {
  /** The rival of a solver that has to finish. */
  Rival NONE = (remainingCost, ritzValues) -> false;

  /**
   * Whether to give way now.
   *
   * @param remainingCost the predicted cost of going on, in the units of {@link Operator#cost}
   * @param ritzValues the box around the eigenvalue estimates so far
   */
  boolean isCheaper(double remainingCost, Box ritzValues);

  /**
   * Hears the last eigenvalue estimates of a solver that ran to its end.
   *
   * @param onSingularity an estimate that lay on a pole or cut of f in most cycles, if any did
   */
  default void observe(Box ritzValues, @Nullable Complex onSingularity) {}
}
