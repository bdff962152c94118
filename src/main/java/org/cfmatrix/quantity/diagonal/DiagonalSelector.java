package org.cfmatrix.quantity.diagonal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.cfmatrix.Method;
import org.cfmatrix.choice.RouteFor;
import org.cfmatrix.choice.Selector;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Spectrum;

/** Picks routes for a diagonal, a trace or a determinant. A new route is one line here. */
final class DiagonalSelector extends Selector<DiagonalProblem, RouteFor<DiagonalProblem>> {
  DiagonalSelector(DiagonalProblem problem) {
    super(problem, Spectrum.of(problem.whole.analysis.operator()), 0);
    limit = DiagonalCosts.LIMIT;
  }

  /** Throws if no route is affordable. */
  static Solution solve(DiagonalProblem problem) {
    DiagonalSelector selector = new DiagonalSelector(problem);
    return selector.solve(
        Arrays.asList(
            new StoringRoute(),
            new FactorisationRoute(),
            new SpectralRoute(false),
            new SpectralRoute(true),
            new FormedRoute(),
            new InversionRoute(),
            new ColumnRoute(
                () -> selector.best, () -> selector.limit, !InversionRoute.backsColumns(problem)),
            new SamplingRoute(() -> selector.limit)));
  }

  Solution solve(List<RouteFor<DiagonalProblem>> routes) {
    select(routes);
    return best.get(0);
  }

  @Override
  protected boolean isSettledBy(List<Solution> solutions) {
    return problem.isSolvedBy(solutions.get(0));
  }

  @Override
  protected List<Solution> better(List<Solution> earlier, List<Solution> later) {
    return Collections.singletonList(problem.better(earlier.get(0), later.get(0)));
  }

  /** After an exact route, a further one is only for the last digits. */
  @Override
  protected void afterMiss(
      RouteFor<DiagonalProblem> route, List<Solution> solutions, double price) {
    Solution missed = solutions.get(0);
    if (route instanceof SamplingRoute) {
      return;
    }
    boolean small = problem.size() <= DiagonalCosts.FEW_COLUMNS;
    // Eigenvalues show a jump that rounding leaves open, and no other route knows them better.
    boolean atJump = route instanceof BlockRoute && missed.obstacle == Obstacle.NOT_SMOOTH;
    if (missed.obstacle == Obstacle.DEGREE || problem.settings.method == Method.PFE || atJump) {
      drop(any -> true);
    } else if (isLostInItsTerms(missed, Scalars.EPSILON)) {
      // Only the longer arithmetic of a small matrix can resolve it.
      drop(other -> !(other instanceof ColumnRoute && small));
    } else if (missed.relativeError() < 1) {
      limit = DiagonalCosts.SECOND_TRY;
    } else if (missed.obstacle == Obstacle.CANCELLATION) {
      limit = DiagonalCosts.EXPLORATION;
    }
    if (isLostInItsTerms(missed, PoleChoice.ROUNDING)) {
      // The columns of a Hermitian A would come from the same eigenvectors at best.
      boolean hermitian = problem.whole.analysis.operator().isHermitian() && !small;
      drop(other -> other instanceof InversionRoute || (hermitian && other instanceof ColumnRoute));
    }
  }

  /** Whether the tolerance for a trace is below this relative rounding of its terms. */
  private boolean isLostInItsTerms(Solution trace, double rounding) {
    return trace.obstacle == Obstacle.CANCELLATION
        && problem.settings.tolerance * (trace.norm + trace.error) < rounding * trace.gain;
  }
}
