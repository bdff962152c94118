package org.cfmatrix.quantity.diagonal;

import java.util.Objects;
import org.cfmatrix.Method;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.choice.RouteFor;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.SparseMatrix;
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
        && (problem.settings.method == Method.PFE || !problem.hasFewColumns());
  }

  @Override
  public double leastCost(DiagonalProblem problem) {
    return price(
        problem,
        DiagonalCosts.poleChoice(pair(problem), problem.whole.f)
            + DiagonalCosts.leastInversions(
                pair(problem), DiagonalCosts.USUAL_POLES, hasRealPoles(problem)));
  }

  @Override
  public double cost(DiagonalProblem problem, Spectrum known) {
    return price(
        problem,
        DiagonalCosts.poleChoice(pair(problem), problem.whole.f)
            + DiagonalCosts.inversions(
                pair(problem),
                DiagonalCosts.USUAL_POLES,
                hasRealPoles(problem),
                problem.work.threads));
  }

  @Override
  public Outcome run(DiagonalProblem problem, Spectrum known, double budget) {
    return new PoleDiagonal(
            problem.hermitianIfSimilar(), pair(problem), known, cost -> price(problem, cost))
        .run(budget);
  }

  /** Method 'pfe' puts this route first, and 'direct' allows it however long it takes. */
  private static double price(DiagonalProblem problem, double cost) {
    if (problem.settings.isAuto() || Double.isInfinite(cost)) {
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
