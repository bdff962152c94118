package org.cfmatrix.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.cfmatrix.Method;
import org.cfmatrix.choice.Digits;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.problem.Goal;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.Route;
import org.cfmatrix.route.dense.PropagatorRoute;
import org.cfmatrix.spectrum.BlockSpectrum;
import org.cfmatrix.spectrum.BlurredForm;
import org.jspecify.annotations.Nullable;

/** Computes f(A) v as D f(B) inv(D) v, for a badly scaled A with a balanced form B. */
final class BalancedSolver {
  private static final double FINEST = 1e-14;

  /** The first solve allows for at most this growth of its error; it costs a few steps. */
  private static final double USUAL_GROWTH = 30;

  /** An A with so many times the norm of B has Ritz values that are hardly near its spectrum. */
  private static final double MOST_GAIN = 1e6;

  private final Balancing balancing;
  private final List<Route> routes;

  private final BlurredForm blurred;

  BalancedSolver(Balancing balancing, Settings settings) {
    this.balancing = balancing;
    blurred = new BlurredForm(balancing);
    routes = Routes.of(new BlockSpectrum(balancing.pair), settings);
    // Scaling makes no difference to them; Taylor steps go by the norm.
    routes.removeIf(route -> route.isComponentwise() && route.method != Method.KRYLOV);
  }

  /**
   * Solves with B, and if that falls short, also by the routes for A. The error of the balanced
   * problem may grow when D is put back, so neither way is always the better.
   */
  List<Solution> solve(Problem problem, List<Route> unbalanced, Predicate<Problem> cutCheck) {
    List<Route> shortcuts = new ArrayList<>(unbalanced);
    shortcuts.removeIf(route -> !problem.work.hasKept(route) && !gainsLittle(route, problem));
    List<Solution> asGiven = RouteSelector.solve(shortcuts, false, problem);
    if (problem.isSolvedBy(asGiven)) {
      return asGiven;
    }
    Solves solves = new Solves(problem, cutCheck);
    solves.ask(solves.firstTolerance(), 2);
    List<Solution> best = solves.best;
    // No other scaling makes f smooth.
    if (problem.isSolvedBy(best)
        || problem.work.isSpent()
        || solves.firstObstacle == Obstacle.NOT_SMOOTH) {
      return best;
    }
    List<Route> others = new ArrayList<>(unbalanced);
    double gain =
        problem.operator.enclosure().radius() / balancing.pair.operator().enclosure().radius();
    // Rounding relative to the norm of A would move the eigenvalues out of a window of f unseen.
    others.removeIf(
        route -> problem.function().mayJump() && gain > MOST_GAIN && !route.isComponentwise());
    // The balanced matrix shows the spectrum more truly, and it was found in the domain.
    return Solution.better(
        RouteSelector.solve(others, false, problem.knownToBeInDomain(), cutCheck), best);
  }

  /** Such a route first tries A as it is. A propagator has errors for each entry, which D keeps. */
  private static boolean gainsLittle(Route route, Problem problem) {
    return !(route instanceof PropagatorRoute) && route.isEarly(problem);
  }

  /** Solves with B, for as many more digits as D takes away. */
  private final class Solves extends Digits {
    final Problem problem;
    final Problem similar;
    final Predicate<Problem> cutCheck;
    List<Solution> best = Collections.emptyList();
    @Nullable Obstacle firstObstacle;

    Solves(Problem problem, Predicate<Problem> cutCheck) {
      super(FINEST);
      this.problem = problem;
      this.cutCheck = cutCheck;
      similar =
          problem
              .withOperator(balancing.pair.operator())
              .withVector(balancing.divide(problem.v), balancing.largestScale());
    }

    double firstTolerance() {
      double growth = balancing.largestScale() * similar.v.norm() / problem.v.norm();
      double aim = problem.tolerance / (4 * Math.min(growth, USUAL_GROWTH));
      return Math.max(aim, Math.min(problem.tolerance / 4, FINEST));
    }

    @Override
    protected double solve(double tolerance) {
      DoubleSummaryStatistics reached = new DoubleSummaryStatistics();
      UnaryOperator<Solution> back =
          y -> {
            reached.accept(y.relativeError() <= tolerance ? y.relativeError() : 0);
            return unbalance(blurred.addError(y, similar));
          };
      Goal goal = new Goal(problem, back);
      RouteSelector selector =
          new RouteSelector(routes, false, similar.withTolerance(tolerance), goal, cutCheck);
      List<Solution> found = selector.solve();
      firstObstacle = best.isEmpty() ? Solution.worst(found).obstacle : firstObstacle;
      best = best.isEmpty() ? found : Solution.better(best, found);
      return selector.hasMetAim() ? reached.getMax() : Double.POSITIVE_INFINITY;
    }

    /** No tolerance helps if D takes away more digits than doubles have. */
    @Override
    protected OptionalDouble next(double asked, double reached) {
      return reached / miss() < FINEST ? OptionalDouble.empty() : super.next(asked, reached);
    }

    @Override
    protected double miss() {
      return problem.isSolvedBy(best)
          ? 0
          : Solution.worst(best).relativeError() / problem.tolerance;
    }
  }

  private Solution unbalance(Solution balanced) {
    Solution y = balanced.withVector(balancing.multiply(balanced.y), balancing.largestScale());
    double[] errors = balanced.entryErrors();
    return errors == null
        ? y
        : y.withEntryErrors(balancing.multiply(Vec.wrap(errors, null)).re(), y.obstacle);
  }
}
