package org.cfmatrix.quantity.diagonal;

import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.choice.RouteFor;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Signs;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.NullSpaceSolver;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.shifted.ResolventDiagonal;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.Spectrum;
import org.jspecify.annotations.Nullable;

/** A {@link PoleDiagonal}: a factorisation and a selected inversion for each pole. */
final class InversionRoute implements RouteFor<DiagonalProblem> {
  private @Nullable MatrixPair padded;

  @Override
  public boolean applies(DiagonalProblem problem) {
    return problem.mayFactorise()
        && !problem.wantsFactors()
        && problem.functionForPoles() != null
        && (problem.settings.method == Method.PFE
            || !problem.hasFewColumns()
            || backsColumns(problem));
  }

  @Override
  public double leastCost(DiagonalProblem problem) {
    return price(
        problem,
        choice(problem)
            + DiagonalCosts.leastInversions(
                pair(problem),
                isInverse(problem) ? 1 : DiagonalCosts.USUAL_POLES,
                hasRealPoles(problem)));
  }

  @Override
  public double cost(DiagonalProblem problem, Spectrum known) {
    return price(
        problem,
        choice(problem)
            + DiagonalCosts.inversions(
                pair(problem),
                isInverse(problem) ? 1 : DiagonalCosts.USUAL_POLES,
                hasRealPoles(problem),
                problem.work.threads));
  }

  @Override
  public Outcome run(DiagonalProblem problem, Spectrum known, double budget) {
    if (isInverse(problem)) {
      return invert(problem.hermitianIfSimilar(), pair(problem), known);
    }
    return new PoleDiagonal(
            problem.hermitianIfSimilar(), pair(problem), known, cost -> price(problem, cost))
        .run(budget);
  }

  /**
   * Few columns go first, but only factors resolve an entry of the inverse far below its column.
   */
  static boolean backsColumns(DiagonalProblem problem) {
    return problem.quantity == Quantity.ENTRIES
        && problem.hasFewColumns()
        && problem.mayFactorise()
        && problem.settings.method != Method.PFE
        && isInverse(problem)
        && !problem.whole.engine.projects();
  }

  /** The inverse is its own sum of poles, and needs nothing of the spectrum. */
  private static boolean isInverse(DiagonalProblem problem) {
    return NullSpaceSolver.exponentOf(problem.whole.f) == -1 && !problem.settings.fixesFraction();
  }

  private double choice(DiagonalProblem problem) {
    return isInverse(problem) ? 0 : DiagonalCosts.poleChoice(pair(problem), problem.whole.f);
  }

  private static Outcome invert(DiagonalProblem problem, MatrixPair pair, Spectrum known) {
    Solution best = inverse(problem, pair, false);
    if (best == null) {
      // A product raises the error for a singular A.
      problem
          .products(problem.settingsFor(Thresholds.USEFUL_ERROR))
          .times(pair.operator().randomVector());
      return Outcome.declined(known);
    }
    if (!problem.isSolvedBy(best)
        && DiagonalCosts.preciseInversions(pair, 1, true, problem.work.threads)
            < DiagonalCosts.SECOND_TRY) {
      best = problem.better(inverse(problem, pair, true), best);
    }
    problem.work.recordError(problem.errorOf(best));
    return problem.outcome(best, known);
  }

  /** Null if A may be singular. */
  private static @Nullable Solution inverse(
      DiagonalProblem problem, MatrixPair pair, boolean precise) {
    Work work = problem.work;
    work.startMethod(Method.DIRECT);
    ResolventDiagonal term =
        ResolventDiagonal.of(
            pair,
            problem.excess,
            Complex.ZERO,
            problem.places,
            Signs.probes(pair.size()),
            precise,
            work.threads);
    work.countProducts(ResolventDiagonal.SOLVES);
    work.iterate();
    if (term == null || !(term.errorOfImages < Thresholds.USEFUL_ERROR)) {
      return null;
    }
    Complex scale = problem.reduced().time.multiply(problem.reduced().analysis.factor);
    Vec entries = term.diagonal.as(term.diagonal.isComplex() || scale.getImaginary() != 0);
    entries.multiply(scale.conj().divide(scale.abs()));
    Solution result =
        problem.quantity.of(
            entries,
            -Math.log(scale.abs()),
            Vec.wrap(term.errors, null).norm(),
            term.errorOfSum,
            1,
            Obstacle.ROUNDING);
    return PoleDiagonal.labelled(
        problem,
        problem.settings.entrywise
            ? result.withEntryErrors(term.errors, Obstacle.ROUNDING)
            : result);
  }

  /** Method 'pfe' puts this route first, and 'direct' allows it however long it takes. */
  private static double price(DiagonalProblem problem, double cost) {
    if (backsColumns(problem)) {
      return Math.max(cost, DiagonalCosts.EXPLORATION);
    } else if (problem.settings.isAuto() || Double.isInfinite(cost)) {
      return cost;
    }
    return problem.settings.method == Method.PFE ? 0 : Math.min(cost, DiagonalCosts.LAST_RESORT);
  }

  /** A selected inversion gives the entries that A stores, so zeros stand for the others. */
  private MatrixPair pair(DiagonalProblem problem) {
    Analysis analysis = problem.hermitianIfSimilar().reduced().analysis;
    MatrixPair pair = Objects.requireNonNull(analysis.pair);
    if (padded == null && problem.quantity == Quantity.ENTRIES) {
      Compressed a = pair.matrix.rows;
      Compressed zeros =
          problem.places.missingFrom(a.plus(pair.massRows()), pair.massRows().transpose());
      zeros = pair.matrix.isHermitian() ? zeros.plus(zeros.transpose()) : zeros;
      padded =
          zeros.entries() == 0
              ? pair
              : new MatrixPair(SparseMatrix.ofRows(a.plus(zeros)), analysis.quotient);
    }
    return padded == null ? pair : padded;
  }

  /** For a Hermitian A, the poles lie along the cut. */
  private boolean hasRealPoles(DiagonalProblem problem) {
    return pair(problem).isHermitian() && Domain.isSingularAtZero(problem.reduced().function());
  }
}
