package org.cfmatrix.engine;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.BlockSpectrum;
import org.jspecify.annotations.Nullable;

/**
 * Tells a true overflow from a result that only its error has made large. That is needed where f
 * amplifies a mode that v hardly holds, so that rounding leaves the result without a digit.
 */
public final class Overflow {
  private static final double LOG_OF_RANGE =
      Math.log(Double.MAX_VALUE) - Math.log(Double.MIN_NORMAL);

  /** Each try has this share of the time of the one before. */
  private static final double SHORTER = 0.25;

  private static final int MOST_TRIES = 16;

  private Overflow() {}

  /**
   * Throws if exp, or a relative of it, overflows. The evidence is a result for a shorter time that
   * has digits: for a Hermitian A, log |exp(t A) v| is convex in t, so its growth goes on at least
   * as fast. For another A that growth counts only if the result for the whole time overflows too,
   * and the eigenvalues allow it: growth that is only transient cannot be extrapolated.
   */
  static void requireNone(
      Problem problem,
      List<Solution> solutions,
      @Nullable BlockSpectrum structure,
      Function<Problem, List<Solution>> solver) {
    if (problem.logOfUnderflow == Double.NEGATIVE_INFINITY) {
      // The result is going to be normalised, so it has no range to leave.
      return;
    }
    for (int i = 0; i < solutions.size(); i++) {
      Problem one = problem.normwise().withFunctions(problem.functions.subList(i, i + 1));
      requireNone(one, solutions.get(i), structure, solver);
    }
  }

  private static void requireNone(
      Problem problem,
      Solution solution,
      @Nullable BlockSpectrum structure,
      Function<Problem, List<Solution>> solver) {
    Formula formula = problem.function().formula();
    double logOfOverflow = problem.logOfUnderflow + LOG_OF_RANGE;
    boolean overflowed = !(solution.logOfNorm() < logOfOverflow);
    if (solution.relativeError() < 0.5
        || formula == null
        || !formula.isSumOf(Formula.Kind.PHI)
        || !(overflowed || solution.norm == 0)) {
      return;
    }
    double logOfStart = Math.log(problem.v.norm());
    if (logOfStart + largestGrowth(formula, problem.operator.enclosure(), structure)
        < logOfOverflow) {
      return;
    }
    double share = 1;
    for (int attempt = 0; attempt < MOST_TRIES && !problem.work.isSpent(); attempt++) {
      share *= SHORTER;
      ScalarFunction earlier = ChangedVariable.scaled(problem.function(), Scalars.real(share));
      Problem rough = problem.withFunctions(Collections.singletonList(earlier)).withTolerance(1e-3);
      Solution part = solver.apply(rough).get(0);
      if (part.relativeError() < 0.5) {
        double growth = part.logOfNorm() - 1 - logOfStart;
        double span = overflowed || problem.operator.isHermitian() ? share : 1;
        if (logOfStart + growth / span > logOfOverflow + Math.log(problem.size())) {
          throw failure();
        }
        return;
      }
      if (!overflowed && part.norm == 0) {
        return;
      }
    }
  }

  /** A bound on the real parts of the exponents at the eigenvalues. */
  private static double largestGrowth(Formula formula, Box box, @Nullable BlockSpectrum structure) {
    double largest = 0;
    for (Formula.Term term : formula.terms) {
      double re = term.scale.getReal();
      double im = term.scale.getImaginary();
      double growth =
          Math.max(re * box.left, re * box.right) - Math.min(im * box.bottom, im * box.top);
      double ofBlocks =
          structure == null ? Double.POSITIVE_INFINITY : structure.fastestUndampedRate(term.scale);
      largest = Math.max(largest, growth < ofBlocks ? growth : ofBlocks);
    }
    return largest;
  }

  public static CFMatrixException failure() {
    return new CFMatrixException(
        CFMatrixException.Kind.OVERFLOW,
        "The result exceeds 1.8e308, the largest double. Scale v down, or shift or scale A.");
  }
}
