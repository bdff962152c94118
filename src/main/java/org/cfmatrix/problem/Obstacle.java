package org.cfmatrix.problem;

import org.cfmatrix.runtime.Work;

/** What kept a solver from a smaller error. It matters only where the tolerance is missed. */
public enum Obstacle {
  /** The problem's own sensitivity to rounding. */
  ROUNDING,
  /** Intermediate values much larger than the result. */
  CANCELLATION,
  /** The limit on iterations. */
  ITERATIONS,
  /** The iteration stalled or diverged. */
  STAGNATION,
  /** No fraction of an affordable length is accurate on the spectrum. */
  FRACTION,
  /** More undamped oscillations than any route can follow. */
  OSCILLATION,
  /** A black-box function that no polynomial or fraction follows on the spectrum. */
  NOT_SMOOTH,
  /** A black-box function whose values have lost their digits. */
  NOISE,
  /** Coefficients of a driven system that no polynomials follow to their last digits. */
  ROUGH_DRIVE,
  /** A black-box function that has shown nothing but zeros. */
  ONLY_ZEROS,
  /** Eigenvalues too dense or too nearly defective to tell those on a cut from those below it. */
  CROWDED_CUT,

  /** Eigenvalues that fade into rounding, where a root is steep. No other route can help. */
  BLURRED_ZEROS,
  /** The length of the fraction, which the caller chose. */
  DEGREE,
  /** The norm of the error meets the tolerance, but a small entry may not. */
  ENTRYWISE,
  /** The bound of a series, which is relative to the largest |f| and not to the result. */
  SERIES_BOUND;

  /** Why a solver that broke off did so: a limit if one is reached, else a stall. */
  public static Obstacle ofFailure(Work work) {
    return work.isSpent() ? ITERATIONS : STAGNATION;
  }
}
