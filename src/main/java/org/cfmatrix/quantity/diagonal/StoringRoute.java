package org.cfmatrix.quantity.diagonal;

import org.cfmatrix.choice.Outcome;
import org.cfmatrix.choice.RouteFor;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.engine.Engine;
import org.cfmatrix.spectrum.Spectrum;

/**
 * Stores a matrix-free A, and chooses again. That takes one product for each column, and so less
 * than any column of f(A).
 */
final class StoringRoute implements RouteFor<DiagonalProblem> {
  @Override
  public boolean applies(DiagonalProblem problem) {
    return problem.whole.analysis.pair == null && problem.settings.isAuto();
  }

  @Override
  public double cost(DiagonalProblem problem, Spectrum known) {
    return DiagonalCosts.storing(problem.whole.analysis.operator());
  }

  @Override
  public Outcome run(DiagonalProblem problem, Spectrum known, double budget) {
    Engine stored = problem.whole.engine.stored(problem.work);
    if (stored == null) {
      return Outcome.declined(known);
    }
    DiagonalProblem same =
        new DiagonalProblem(problem.whole.on(stored), problem.quantity, problem.places, null);
    return problem.outcome(DiagonalSelector.solve(same), known);
  }

  @Override
  public boolean isConclusive() {
    return true;
  }
}
