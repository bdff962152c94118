package org.cfmatrix.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.Route;
import org.cfmatrix.spectrum.BlockSpectrum;

/** Computes f(A) v as D f(B) inv(D) v, for a badly scaled A with a balanced form B. */
final class BalancedSolver {
  private final Balancing balancing;
  private final List<Route> routes;

  BalancedSolver(Balancing balancing, Settings settings) {
    this.balancing = balancing;
    routes = Routes.of(new BlockSpectrum(new MatrixPair(balancing.matrix, null)), settings);
    // Scaling makes no difference to them.
    routes.removeIf(Route::isComponentwise);
  }

  /**
   * Solves with B, and if that falls short, also by the routes for A. The error of the balanced
   * problem may grow when D is put back, so neither way is always the better.
   */
  List<Solution> solve(Problem problem, List<Route> unbalanced, Predicate<Problem> cutCheck) {
    List<Route> shortcuts = new ArrayList<>(unbalanced);
    shortcuts.removeIf(route -> !route.goesBeforeBalancing());
    List<Solution> asGiven = RouteSelector.solve(shortcuts, false, problem);
    if (problem.isSolvedBy(asGiven)) {
      return asGiven;
    }
    double tolerance = problem.tolerance;
    Problem similar =
        problem
            .withOperator(balancing.matrix)
            .withVector(balancing.divide(problem.v), balancing.largestScale());
    List<Solution> first =
        RouteSelector.solve(routes, false, similar.withTolerance(tolerance / 4), cutCheck);
    Solution worst = Solution.worst(first);
    List<Solution> best = unbalance(first);
    double error = Solution.worst(best).relativeError();
    Problem finer = similar.withTolerance(Math.max(tolerance * tolerance / error / 16, 1e-14));
    if (!problem.isSolvedBy(best) && worst.relativeError() <= tolerance / 4) {
      best = Solution.better(best, unbalance(RouteSelector.solve(routes, false, finer, cutCheck)));
    }
    if (!problem.isSolvedBy(best)) {
      best = new SplitTimes(finer, routes, this::unbalance).measure(best, tolerance);
    }
    // No other scaling makes f smooth.
    if (problem.isSolvedBy(best)
        || problem.work.isSpent()
        || worst.obstacle == Obstacle.NOT_SMOOTH) {
      return best;
    }
    // The balanced matrix shows the spectrum more truly, and it was found in the domain.
    return Solution.better(
        RouteSelector.solve(unbalanced, false, problem.knownToBeInDomain(), cutCheck), best);
  }

  private List<Solution> unbalance(List<Solution> balanced) {
    List<Solution> solutions = new ArrayList<>(balanced);
    solutions.replaceAll(this::unbalance);
    return solutions;
  }

  private Solution unbalance(Solution balanced) {
    return balanced.withVector(balancing.multiply(balanced.y), balancing.largestScale());
  }
}
